import { afterEach, expect, test } from "@jest/globals";
import { cardSchema } from "../../server/config/schema/card.js";
import type { Card } from "../../server/device/card.js";
import { createCard } from "../../server/device/create.js";
import { Control } from "../../server/tags/control.js";
import { addSimulatorPoints } from "../../server/tags/card/simulator.js";
import { Registry } from "../../server/tags/registry.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";

const engineer = { name: "test", role: "engineer", origin: "test" } as const;
let card: Card;
afterEach(async () => {
  await card.close();
  expect(card.simulator!.misuse()).toEqual({});
});

async function open(changes: object = {}) {
  const acquisition = { lastInput: 1, scanRateHz: 200 };
  const settings = cardSchema.parse({ model: "HR", backend: "simulator", acquisition, ...changes });
  card = createCard(settings, { log: memoryLog(), dataDir: scratchFolder() });
  const registry = new Registry();
  addSimulatorPoints(registry.scope("Card0"), card, card.simulator!);
  await card.open();
  const control = new Control(registry);
  return {
    read: (name: string) => registry.points.get(`Card0.Simulator.${name}`)!.reading.value,
    write: (name: string, value: unknown) =>
      control.write(engineer, `Card0.Simulator.${name}`, value),
  };
}

test("the meter shows a write as soon as it is done, and counts only real moves", async () => {
  const { read } = await open();
  const before = read("DO.Changes") as number;
  await card.outputs.writeDigital(0x0105);
  expect(read("DO")).toBe(0x0105);
  await card.outputs.writeDigital(0x0105);
  await card.outputs.writeVolts(2.5);
  expect([read("AO"), read("DO.Changes")]).toEqual([2.5, before + 1]);
  await card.outputs.setExtendedMode("output");
  await card.outputs.writeExtended(9);
  expect([read("EDO"), read("Misuse"), read("Misuse.Kinds")]).toEqual([9, 0, ""]);
});

test("input pins reach the card, and NaN gives a held pin back to its signal", async () => {
  const { write } = await open({
    acquisition: { autoStart: false },
    simulator: { signals: { 1: { kind: "dc", volts: 5 } } },
  });
  await write("AI.01", -1.25);
  expect((await card.acquisition.readOnce(1)).volts).toBe(-1.25);
  await write("AI.01", NaN);
  expect((await card.acquisition.readOnce(1)).volts).toBe(5);
  await write("DI", 0x8001);
  await write("EDI", 6);
  await write("EDOInput", 3);
  const pins = [card.digitalInputs.di, card.digitalInputs.edi, card.outputs.extended];
  await waitFor("the pins", () => pins.map((each) => each.value.value).join() === "32769,6,3");
});

test("a value out of range is refused and changes nothing", async () => {
  const { read, write } = await open();
  const bad = { "AI.00": Infinity, DI: 65536, EDI: -1, EDOInput: 16, ExternalClockHz: NaN };
  for (const [name, value] of Object.entries(bad)) {
    const before = read(name);
    await expect(write(name, value)).rejects.toMatchObject({ code: "outOfRange" });
    expect(read(name)).toBe(before);
  }
});

test("each write of true is one edge on the external pin", async () => {
  const { read, write } = await open({ acquisition: { clock: "external", lastInput: 0 } });
  const acquired = () => card.acquisition.totals.value.samplesAcquired;
  for (const edges of [1, 2]) {
    await write("ExternalEdge", false);
    await write("ExternalEdge", true);
    await waitFor("a conversion", () => acquired() >= edges);
    expect([acquired(), read("ExternalEdge")]).toEqual([edges, false]);
  }
  await write("ExternalClockHz", 1000);
  await waitFor("a steady stream", () => acquired() > 50);
});

test("the faults reach the card", async () => {
  const { read, write } = await open({ digitalOutputs: { initial: 7 } });
  await write("Overrun", true);
  await waitFor("an overrun", () => card.acquisition.totals.value.overruns === 1);
  await write("Unplugged", true);
  await waitFor("a failure", () => card.health.value.status === "failed");
  expect(read("DO")).toBe(0);
  await write("Unplugged", false);
  await waitFor("the initial outputs", () => read("DO") === 7);
});
