import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { findTags, tagEntries } from "../../server/web/browser/views/tags/search.js";
import { simulatedCard } from "../support/server.js";
import { startConsole, type Console } from "./rig.js";

const cards = [
  simulatedCard({
    inputs: [{ input: 1, tag: "LT-1", name: "Tank level", alarms: { high: 4 } }],
    digitalInputs: { lines: [{ line: 2, name: "Door", alarm: { normal: false } }] },
  }),
  simulatedCard({ name: "Rig", inputs: [{ input: 2, tag: "VT-7", description: "Drive end" }] }),
];
let web: Console;
beforeAll(async () => void (web = await startConsole({ cards })));
afterAll(() => web.stop());

const get = async (path: string) => (await web.request(`/api/${path}`)).json;

test("the page's snapshot has one reading for each input, however many variables that has", async () => {
  const ofInputs = async (query: string) =>
    Object.keys((await get(`live${query}`)).readings).filter((path) => /AI\.\d|[LV]T-/.test(path));
  const values = (card: string) =>
    Array.from({ length: 16 }, (_, n) => `${card}.AI.${String(n).padStart(2, "0")}.Value`);
  expect(await ofInputs("?only=usual&card=Rig")).toEqual(values("Rig"));
  expect(await ofInputs("?only=usual")).toEqual([...values("Card0"), ...values("Rig")]);
});

test("any other variable is read by its path, but no waveform", async () => {
  const paths = "LT-1.Alarm.HighLimit,Card0.AI.01.Block,Nothing";
  expect(await get(`readings?paths=${paths}`)).toEqual({ "LT-1.Alarm.HighLimit": [4, 0] });
});

test.each([
  ["level TANK", "LT-1"],
  ["ns=2;s=Card0.AI.01.Rms", "Card0.AI.01.Rms"],
  ['"nsu=urn:some:plant;s=LT-1.Alarm.Active"', "LT-1.Alarm.Active"],
  ["NS2|String|Rig.AI.Gain", "Rig.AI.Gain"],
  ["Rig.AI.02", "VT-7"],
  ["end drive", "VT-7"],
  ["door active", "Card0.DI.Alarms.02.Active"],
  ["Card0.DI.02 shelved", "Card0.DI.Alarms.02.Shelved"],
  ["tank highlimit", "LT-1.Alarm.HighLimit"],
  ["tank door", undefined],
])("a search for %s finds %s first", async (typed, path) => {
  expect(findTags(tagEntries(await get("plant"), "Card0"), typed)[0]?.path).toBe(path);
});
