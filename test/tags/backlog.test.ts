import { expect, test } from "@jest/globals";
import { packageFile } from "../../server/common/package.js";
import { connect, sourceTicks } from "../support/client.js";
import { simulatedCard, startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";

const LATE = "UncertainLastUsableValue";

test("live values that arrive over a second late are Uncertain, and Good in history", async () => {
  const card = simulatedCard({
    simulator: { signals: { 0: { kind: "sine", amplitude: 5, frequencyHz: 0.3 } } },
  });
  const nodeArgs = ["--import", packageFile("test/tags/stall.js")];
  const server = await startServer({ cards: [card] }, { nodeArgs });
  const client = await connect(server.url);
  const { values } = await client.monitor("Card0.AI.00.Value");
  await waitFor("a Good value", () => values.at(-1)?.statusCode.isGood());

  server.child.kill("SIGUSR2");
  const late = () => values.filter(({ statusCode }) => statusCode.name === LATE);
  await waitFor(
    "late values, and then a Good one",
    () => late().length > 1 && values.at(-1)?.statusCode.isGood(),
  );

  const stored = await client.history("Card0.AI.00.Value");
  const qualities = new Map(stored.map((value) => [sourceTicks(value), value.statusCode.name]));
  expect(qualities.size).toBe(stored.length);
  expect(late().map((value) => qualities.get(sourceTicks(value)))).toEqual(
    late().map(() => "Good"),
  );
  await client.close();
  expect(await server.stop()).toBe(0);
});
