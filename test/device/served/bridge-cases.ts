import { expect, test } from "@jest/globals";
import type { Cards } from "./cards.js";

export function bridgeCases(cards: Cards): void {
  test("leaves the inputs and the other outputs working", async () => {
    const card = cards.plx9050;
    await card.set({ "Acquisition.Running": true, "DO.Word": 0x1234, "Simulator.EDI": 9 });
    await card.reaches("AI.02.Sample", -5);
    await card.reaches("EDI.Word", 9);
    await card.reaches("Simulator.DO", 0x1234);
    await card.set({ "Acquisition.Running": false, "Interrupts.Int2Source": 1 });
    expect(await card.value("Interrupts.Int2Source")).toBe(1);
  });

  test("shows nothing as Good that only the bridge could tell", async () => {
    const card = cards.plx9050;
    await card.reaches("Interrupts.Fifo", "Good");
    const paths = [
      "EDO.Mode",
      "EDO.Word",
      "EDO.00",
      "Interrupts.Int1Active",
      "Interrupts.Int2Active",
    ];
    for (const path of paths) {
      expect([path, await card.status(path)]).toEqual([path, "BadNotSupported"]);
    }
    expect(await card.value("Interrupts.EdgeEvents")).toBe(false);
  });

  test.each([
    ["EDO.Mode", 1],
    ["EDO.Mode", 2],
    ["EDO.Word", 3],
    ["Acquisition.Transfer", 3],
    ["Acquisition.Transfer", 4],
    ["Interrupts.EdgeEvents", true],
  ])("refuses %s = %s", async (path, value) => {
    expect(await cards.plx9050.write(path, value)).toBe("BadNotSupported");
  });
}
