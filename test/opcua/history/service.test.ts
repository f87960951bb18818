// HistoryRead on one server. Each group of cases has series of its own.
import { afterAll, beforeAll } from "@jest/globals";
import { AGGREGATE_SERIES, aggregateCases } from "./aggregate-cases.js";
import { encodingCases } from "./encoding-cases.js";
import { eventCases } from "./event-cases.js";
import { EXAMPLE_SERIES, exampleCases } from "./example-cases.js";
import { nodeCases } from "./node-cases.js";
import { RAW_SERIES, rawCases } from "./raw-cases.js";
import { startRig, type Rig } from "./rig.js";
import { SESSION_SERIES, sessionCases } from "./session-cases.js";

let rig: Rig;
beforeAll(async () => {
  rig = await startRig({
    ...RAW_SERIES,
    ...SESSION_SERIES,
    ...AGGREGATE_SERIES,
    ...EXAMPLE_SERIES,
  });
});
afterAll(() => rig.stop());

encodingCases();
for (const cases of [rawCases, sessionCases, aggregateCases, exampleCases, eventCases, nodeCases]) {
  cases(() => rig);
}
