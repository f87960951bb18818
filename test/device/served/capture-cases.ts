import { expect, test } from "@jest/globals";
import { sourceTicks } from "../../support/client.js";
import { runCommand } from "../../support/server.js";
import { waitFor } from "../../support/wait.js";
import type { Cards } from "./cards.js";
import { codesOf, counterSteps, isGap, voltsOf, type ServedPlant } from "./plant.js";

const [PRE_TRIGGER, POST_TRIGGER, LEVEL] = [0, 1, 2];
const SIZE = { "Capture.ScansBefore": 30, "Capture.ScansAfter": 50 };
const MODES = [
  ["pre-trigger", PRE_TRIGGER, 80],
  ["post-trigger", POST_TRIGGER, 50],
  ["level", LEVEL, 80],
] as const;

export function captureCases(cards: Cards, plant: () => ServedPlant): void {
  async function arm(mode: number): Promise<void> {
    const level = { "Capture.Input": 1, "Capture.Level": 4 };
    await cards.hr.set({ ...SIZE, ...level, "Capture.Mode": mode, "Capture.Armed": true });
  }

  /** Triggers the armed capture, and waits for it. */
  async function fire(mode: number): Promise<void> {
    const { hr } = cards;
    const count = await hr.value("Capture.Count");
    if (mode === LEVEL) {
      await hr.set({ "Simulator.AI.01": NaN });
      await hr.reaches("AI.01.Sample", 2.5);
      const scans = await hr.value("Acquisition.ScansDone");
      await hr.until("Acquisition.ScansDone", ({ value }) => value.value > scans + 30);
    }
    await hr.reaches("Capture.Ready", true);
    await hr.set(mode === LEVEL ? { "Simulator.AI.01": 5 } : { "Simulator.Trigger": true });
    await hr.reaches("Capture.Count", count + 1);
  }

  test.each(MODES)("a %s capture has its scans, an event, and ends", async (_, mode, scans) => {
    const { hr } = cards;
    const events = await hr.events();
    await hr.run("Acquisition.Start");
    const history = await hr.historyFromNow("AI.00.Sample");
    await arm(mode);
    if (mode === POST_TRIGGER) expect(await hr.status("AI.02.Value")).toBe("BadOutOfService");
    await fire(mode);

    const counter = await hr.read("Capture.00");
    expect(counter.value.value).toHaveLength(scans);
    expect(counterSteps(codesOf(counter.value.value))).toEqual([1]);
    expect([...(await hr.value("Capture.02"))]).toEqual(Array(scans).fill(-5));
    expect(await hr.status("Capture.04")).toBe("BadOutOfService");
    const trigger = await hr.read("Capture.TriggerTime");
    const triggerMs = trigger.value.value.getTime();
    expect(Math.abs(triggerMs - Number(sourceTicks(counter)) / 10_000 - (scans - 50))).toBeLessThan(
      2,
    );
    await waitFor("the event", () => events.length > 0);
    const CaptureNumber = await hr.value("Capture.Count");
    expect(events).toMatchObject([{ type: "CaptureEventType", CaptureNumber }]);
    expect(events[0].Time.getTime()).toBe(triggerMs);

    const state = await hr.values("Capture.Armed", "Capture.Ready", "Acquisition.Running");
    expect(state).toEqual([false, false, true]);
    const done = await hr.value("Acquisition.ScansDone");
    await hr.until("Acquisition.ScansDone", ({ value }) => value.value > done);
    expect(await hr.values("AI.02.Sample", "Counter.0.Held")).toEqual([-5, false]);
    if (mode !== LEVEL) return;
    const stepped = [...Array(30).fill(2.5), ...Array(50).fill(5)];
    expect([...(await hr.value("Capture.01"))]).toEqual(stepped);
    const entries = await history();
    expect(entries.filter(isGap)).toEqual([]);
    expect(counterSteps(codesOf(voltsOf(entries)))).toEqual([1]);
  });

  test.each(MODES)("a %s capture re-arms until it is disarmed", async (_, mode, scans) => {
    const { hr } = cards;
    await hr.set({ "Capture.Rearm": true, "Acquisition.Running": mode === LEVEL });
    await arm(mode);
    for (let turn = 0; turn < 2; turn++) {
      await fire(mode);
      expect(await hr.value("Capture.00")).toHaveLength(scans);
      expect(await hr.value("Capture.Armed")).toBe(true);
    }
    await hr.run("Capture.Disarm");
    expect(await hr.value("Acquisition.Running")).toBe(mode === LEVEL);
    if (mode !== LEVEL) expect(await hr.status("AI.00.Value")).toBe("BadOutOfService");
  });

  test("a capture is stored, and can be exported beside the server", async () => {
    await arm(PRE_TRIGGER);
    await fire(PRE_TRIGGER);
    const live = codesOf(await cards.hr.value("Capture.00"));
    const number = String(await cards.hr.value("Capture.Count"));
    const config = ["--config", plant().server.configFile, "--card", "HR"];
    const stdout = await waitFor("the stored capture", async () => {
      const result = await runCommand(["export", ...config, "--capture", number, "--out", "-"]);
      return result.code === 0 ? result.stdout : undefined;
    });
    const [heading, ...rows] = stdout
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const column = heading.indexOf("Seconds") + 1;
    expect(codesOf(rows.map((row) => Number(row[column])))).toEqual(live);
  });
}
