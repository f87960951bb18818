import { expect, test } from "@jest/globals";
import { connect, sourceTicks } from "../../support/client.js";
import { waitFor } from "../../support/wait.js";
import type { Cards } from "./cards.js";
import { double, type ServedPlant } from "./plant.js";

export function outputCases(cards: Cards, plant: () => ServedPlant): void {
  test("a masked write moves its lines together, and no others", async () => {
    const { hr } = cards;
    await hr.set({ "DO.Word": 0x0ff0 });
    const changes = await hr.value("Simulator.DO.Changes");
    await hr.run("DO.WriteMasked", 0xf00f, 0x00ff);
    expect(await hr.values("Simulator.DO", "Simulator.DO.Changes")).toEqual([0x0f0f, changes + 1]);
    await hr.set({ "DO.SetBits": 0x8000, "DO.ClearBits": 0x0101 });
    expect(await hr.value("Simulator.DO")).toBe(0x8e0e);
  });

  test("clients that write different lines at once never undo each other", async () => {
    const { hr } = cards;
    const other = await connect(plant().server.url);
    await hr.set({ "DO.Word": 0, "EDO.Mode": 2, "EDO.Word": 0 });
    const changes = await hr.value("Simulator.DO.Changes");
    const toggle = async (port: string, line: number) => {
      const path = `HR.${port}.${String(line).padStart(2, "0")}`;
      for (const isOn of [true, false, true, false, true]) {
        expect(await (line % 2 ? other : hr.client).write(path, isOn)).toBe("Good");
      }
    };
    const lines = (port: string, length: number) =>
      Array.from({ length }, (_, line) => toggle(port, line));
    await Promise.all([...lines("DO", 16), ...lines("EDO", 4)]);
    await other.close();
    const pins = await hr.values("Simulator.DO", "Simulator.EDO", "Simulator.DO.Changes");
    expect(pins).toEqual([0xffff, 0xf, changes + 16 * 5]);
  });

  test("a pulse ends by itself, and history has both edges", async () => {
    const { hr } = cards;
    await hr.set({ "DO.Word": 0x0001, "DO.PulseMs": 30 });
    const history = await hr.historyFromNow("DO.Word");
    await hr.run("DO.Pulse", 0x0006, double(50));
    await hr.reaches("DO.Word", 1);
    await hr.set({ "DO.PulseBits": 0x0008 });
    await hr.reaches("DO.Word", 1);
    const entries = await history();
    expect(entries.map(({ value }) => value.value)).toEqual([7, 1, 9, 1]);
    const [on, off] = entries.map(sourceTicks);
    expect(off - on).toBeGreaterThanOrEqual(500_000n);
  });

  test("the watchdog makes the outputs safe, and holds them until a heartbeat", async () => {
    const { hr } = cards;
    const events = await hr.events();
    const pins = () => hr.values("Simulator.DO", "Simulator.AO", "Simulator.EDO");
    await hr.set({ "Watchdog.TimeoutMs": 600_000, "EDO.Mode": 2, "EDO.Word": 6 });
    await hr.set({ "DO.Word": 3, "AO.Value": 5, "Watchdog.Heartbeat": 1 });
    expect(await pins()).toEqual([3, 5, 6]);

    await hr.set({ "Watchdog.TimeoutMs": 20 });
    await hr.reaches("Watchdog.Tripped", true);
    expect(await hr.write("DO.00", true)).toBe("BadInvalidState");
    expect(await pins()).toEqual([0x8000, -2.5, 9]);
    expect(await hr.values("DO.Word", "AO.Value", "EDO.Word")).toEqual([0x8000, -2.5, 9]);
    await waitFor("the event", () => events.length > 0);
    expect(events).toMatchObject([{ type: "WatchdogEventType" }]);

    await hr.set({ "Watchdog.TimeoutMs": 600_000 });
    await hr.run("Watchdog.Feed");
    await hr.set({ "DO.00": true });
    expect(await pins()).toEqual([0x8001, -2.5, 9]);
  });
}
