import { describe, expect, test } from "@jest/globals";
import { TRANSFERS } from "../../../server/config/schema/acquisition.js";
import { sourceTicks } from "../../support/client.js";
import { waitFor } from "../../support/wait.js";
import { stepsIn } from "../rig.js";
import { MULTIPLEXED_INPUTS, multiplexedVolts, type Cards } from "./cards.js";
import { codesOf, counterSteps, isGap, isSample, voltsOf } from "./plant.js";

const MODELS = [
  ["hr", 16],
  ["dg", 12],
] as const;

export function acquisitionCases(cards: Cards): void {
  describe.each(MODELS)("on the %s", (model, bits) => {
    test.each(TRANSFERS)("transfer %s gives the unbroken counter at 100 kS/s", async (transfer) => {
      const card = cards[model];
      await card.set({
        "Acquisition.Transfer": TRANSFERS.indexOf(transfer),
        "Acquisition.ScanRateHz": 6250,
        "Acquisition.LastInput": 15,
      });
      const history = await card.historyFromNow("AI.00.Sample");
      await card.acquire(500);
      const entries = await history();
      expect(entries.findIndex(isGap)).toBe(500);
      expect(counterSteps(codesOf(voltsOf(entries), bits), bits)).toEqual([1]);
      expect(stepsIn(entries.map(sourceTicks))).toEqual([1600]);
    });

    test("an overflow in mid-scan is one gap, and each input keeps its voltage", async () => {
      const card = cards[model];
      // Three inputs do not divide the FIFO's 1,024 words.
      await card.set({ "Acquisition.LastInput": 2 });
      const [overruns, lost] = await card.values("Acquisition.Overruns", "Acquisition.SamplesLost");
      const events = await card.events();
      const histories = [
        await card.historyFromNow("AI.01.Sample"),
        await card.historyFromNow("AI.02.Sample"),
      ];
      await card.run("Acquisition.Start");
      await card.reaches("AI.02.Value", -5);
      await card.set({ "Simulator.Overrun": true });
      await card.reaches("Acquisition.Overruns", overruns + 1);
      await card.reaches("AI.02.Value", -5);
      const latest = sourceTicks(await card.read("AI.02.Sample"));
      expect(Number(latest) / 10_000).toBeLessThan(Date.now() + 10);

      for (const [at, volts] of [2.5, -5].entries()) {
        const entries = await histories[at]();
        expect([...new Set(voltsOf(entries))]).toEqual([volts]);
        expect(entries.filter(isGap)).toHaveLength(1);
        const upToGap = entries.slice(0, entries.findIndex(isGap) + 1);
        for (const step of stepsIn(upToGap.map(sourceTicks)))
          expect(step).toBeCloseTo(10_005, -1.3);
      }
      const SamplesLost = (await card.value("Acquisition.SamplesLost")) - lost;
      await waitFor("the event", () => events.length > 0);
      expect(events).toMatchObject([{ type: "OverrunEventType", SamplesLost }]);
    });
  });

  test.each([
    ["software", { "Acquisition.Clock": 1 }],
    ["external", { "Acquisition.Clock": 2, "Simulator.ExternalClockHz": 4000 }],
  ])("the %s clock gives the counter too, at times that rise", async (_, clock) => {
    const { hr } = cards;
    await hr.set(clock);
    const history = await hr.historyFromNow("AI.00.Sample");
    const before = Date.now();
    await hr.acquire(100);
    const entries = await history();
    expect(entries.findIndex(isGap)).toBe(100);
    expect(counterSteps(codesOf(voltsOf(entries)))).toEqual([1]);
    const times = entries.filter(isSample).map(sourceTicks);
    expect(Math.min(...stepsIn(times))).toBeGreaterThan(0);
    expect(Number(times[0]) / 10_000).toBeGreaterThan(before - 10);
    expect(Number(times[99]) / 10_000).toBeLessThan(Date.now() + 10);
  });

  test("an input waits for its first sample under a quiet external clock", async () => {
    const { hr } = cards;
    await hr.set({ "Acquisition.Clock": 2, "Acquisition.Running": true });
    await hr.set({ "Simulator.ExternalEdge": true });
    await hr.reaches("AI.00.Value", "Good");
    expect(await hr.status("AI.01.Value")).toBe("BadWaitingForInitialData");
  });

  test("a clipped input is Uncertain, with its limit bit", async () => {
    const { hr } = cards;
    await hr.set({ "AI.Gain": 8, "Acquisition.Running": true });
    const limitOf = async (path: string) =>
      (await hr.until(path, isSample)).statusCode.value.toString(16);
    expect([await limitOf("AI.01.Value"), await limitOf("AI.02.Sample")]).toEqual([
      "40930600",
      "40930500",
    ]);
  });

  test("an edge on the external pin raises an event, once that is turned on", async () => {
    const { hr } = cards;
    const events = await hr.events();
    await hr.set({ "Acquisition.Running": true, "Simulator.ExternalEdge": true });
    await hr.set({ "Interrupts.EdgeEvents": true });
    const edges = await hr.value("Interrupts.Edges");
    // An edge can be lost to the clear that serves INT1, so this transfer does without it.
    await hr.set({ "Acquisition.Transfer": 1, "Simulator.ExternalEdge": true });
    await waitFor("the event", () => events.length > 0);
    expect(events).toMatchObject([{ type: "ExternalEdgeEventType", Edges: 1 }]);
    expect(await hr.value("Interrupts.Edges")).toBe(edges + 1);
  });

  test("each of 256 multiplexed inputs has its own node, in a scan and singly", async () => {
    const { mux } = cards;
    await mux.set({ "Acquisition.Clock": 1, "Acquisition.LastInput": 255 });
    const name = (input: number) => `AI.${String(input).padStart(2, "0")}.Sample`;
    const histories = await Promise.all(MULTIPLEXED_INPUTS.map((n) => mux.historyFromNow(name(n))));
    await mux.acquire(3);
    for (const [at, input] of MULTIPLEXED_INPUTS.entries()) {
      const volts = multiplexedVolts(input);
      expect(voltsOf(await histories[at]())).toEqual([volts, volts, volts]);
      expect(await mux.run("AI.ReadInput", input)).toEqual([volts, input * 64, 0]);
    }
    expect(await mux.value("EDO.Mode")).toBe(3);
    await mux.reaches("Simulator.EDO", 15);

    // The first board alone can be paced.
    await mux.set({ "Acquisition.LastInput": 15, "Acquisition.Clock": 0, "Acquisition.Scans": 0 });
    await mux.run("Acquisition.Start");
    await mux.reaches("AI.15.Value", multiplexedVolts(15));
    await mux.run("Acquisition.Stop");
  });

  test("a card that vanishes turns Bad and comes back set up, while another runs on", async () => {
    const { hr, dg } = cards;
    const events = await hr.events();
    const histories = await Promise.all(
      [hr, dg].map((card) => card.historyFromNow("AI.00.Sample")),
    );
    await dg.run("Acquisition.Start");
    await hr.set({ "AI.Gain": 2, "DO.Word": 7, "AO.Value": 5, "Acquisition.Running": true });
    await hr.set({ "Interrupts.Int2Source": 1 });
    await hr.run("Counter.0.Program", 4, 77, true);
    await hr.reaches("AI.01.Code", 16384);

    await hr.set({ "Simulator.Unplugged": true });
    await hr.reaches("DeviceHealth", 1);
    for (const path of [
      ...["AI.01.Value", "AI.01.Block", "AI.09.Sample", "AI.Gain", "AO.Value", "DI.00", "EDI.Word"],
      ...["DO.Word", "EDO.Mode", "Counter.1.Count", "Interrupts.Fifo", "Acquisition.Running"],
      ...["Capture.Armed", "Watchdog.Tripped"],
    ]) {
      expect([path, await hr.status(path)]).toEqual([path, "BadDeviceFailure"]);
    }
    expect(await hr.write("DO.00", true)).toBe("BadDeviceFailure");
    expect(await dg.values("DeviceHealth", "AI.01.Value")).toEqual([0, 2.5]);

    await hr.set({ "Simulator.Unplugged": false });
    await hr.reaches("AI.01.Code", 16384);
    expect(await hr.values("DeviceHealth", "Simulator.DO", "Simulator.AO")).toEqual([0, 256, 1.25]);
    await hr.reaches("Counter.0.Count", 77);
    await hr.reaches("Interrupts.Int2Source", "Good");
    expect(await hr.value("Interrupts.Int2Source")).toBe(1);
    await waitFor("both events", () => events.length === 2);
    expect(events.map(({ type }) => type)).toEqual([
      "CardFailureEventType",
      "CardRecoveryEventType",
    ]);
    const [failed, other] = await Promise.all(histories.map((history) => history()));
    expect([failed, other].map((entries) => entries.filter(isGap).length)).toEqual([1, 0]);
    expect(counterSteps(codesOf(voltsOf(other), 12), 12)).toEqual([1]);
  });
}
