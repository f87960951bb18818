import { expect, jest, test } from "@jest/globals";
import type { ProcessedQuery } from "../../../server/history/aggregates/query.js";
import { DEFAULT_CONFIGURATION } from "../../../server/history/aggregates/status.js";
import { SharedRows } from "../../../server/opcua/history/shared-rows.js";

const QUERY: ProcessedQuery = {
  kind: "processed",
  aggregates: ["Count"],
  start: 0n,
  end: 100n,
  interval: 10n,
  limit: 0,
  stepped: false,
  configuration: DEFAULT_CONFIGURATION,
};

// A request may go on with reads that other requests began, each with its own details.
test.each<[string, Partial<ProcessedQuery>, number]>([
  ["nothing", {}, 1],
  ["the start", { start: 10n }, 2],
  ["the end", { end: 90n }, 2],
  ["the interval", { interval: 20n }, 2],
  ["the interpolation", { stepped: true }, 2],
  ["the configuration", { configuration: { ...DEFAULT_CONFIGURATION, percentDataGood: 80 } }, 2],
])("two reads share their rows only if nothing differs: %s", async (_, change, computations) => {
  const rows = new SharedRows();
  const shares = [QUERY, { ...QUERY, ...change }].map((query) =>
    rows.join("Level", query, "Count"),
  );
  const compute = jest.fn(() => Promise.resolve([]));
  for (const share of shares) await share(compute);
  expect(compute).toHaveBeenCalledTimes(computations);
});
