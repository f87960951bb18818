// The answers that the first release gave below /api, with the fields of its `protocol.ts`.
import { expect, test } from "@jest/globals";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { startConsole } from "./rig.js";

test("live values, the last minute, trends and captures keep their form", async () => {
  const simulator = { signals: { 1: { kind: "dc", volts: 2.5, noiseVolts: 0 } } };
  const web = await startConsole({ cards: [simulatedCard({ simulator })] });
  const api = async (route: string) => (await web.request(`/api/${route}`)).json;
  const from = Date.now();
  await web.write("Capture.Mode", 2);
  await web.write("Capture.Armed", true);
  await waitFor(
    "a trigger",
    async () => (await web.write("Capture.TriggerNow", true)).status === 200,
  );
  const { id } = await waitFor("the capture", async () => (await api("captures?card=Card0"))[0]);
  expect(await api(`capture?card=Card0&id=${id}&inputs=1`)).toMatchObject([
    { input: 1, unit: "V" },
  ]);

  expect((await api("live?card=Card0")).readings["Card0.AI.01.Max"]).toEqual([2.5, 0]);
  expect((await api("recent?card=Card0")).inputs[1].at(-1).slice(1)).toEqual([2.5, 2.5]);
  const [trend] = await api(`trend?tags=Card0.AI.01.Sample&from=${from + 300}&to=${from + 400}`);
  expect(trend).toMatchObject({ intervalMs: 0, isStepped: false });
  expect(trend.offsets.length).toBeGreaterThanOrEqual(100);
  expect(new Set([...trend.lows, ...trend.highs, ...trend.marks])).toEqual(new Set([2.5, "good"]));

  await web.write("Simulator.Unplugged", true);
  await waitFor(
    "the failure",
    async () => typeof (await api("live?card=Card0")).failure === "string",
  );
});
