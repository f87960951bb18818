import { expect, test } from "@jest/globals";
import { Core } from "../../server/app/core.js";
import { settingsSchema } from "../../server/config/schema/settings.js";
import { openHistory } from "../../server/history/open.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedCard } from "../support/server.js";
import { readingsOf } from "./store-rig.js";

test("lines and outputs have a gap from when their card closes, after the safe outputs", async () => {
  const [dataDir, log] = [scratchFolder(), memoryLog()];
  const cards = [simulatedCard({ digitalOutputs: { initial: 1, safe: 2 } })];
  const settings = { ...settingsSchema.parse({ cards }), dataDir };
  const history = await openHistory({ dataDir, settings: settings.history, log });
  const core = new Core(settings, history, log);
  await core.start();
  await core.closeCards();
  const valuesOf = async (series: string) =>
    readingsOf(await history.read(`Card0.${series}`, { limit: 9 })).map(({ value }) => value);
  const found = [await valuesOf("DO.Word"), await valuesOf("DI.00")];
  await core.close();
  await history.close();
  expect(found).toEqual([
    [1, 2, null],
    [0, null],
  ]);
});
