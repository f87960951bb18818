// One case for each row of docs/manual-functions.md. Expected values are the manual's and the 82C54's.
import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { AttributeIds } from "node-opcua-client";
import { packageFile } from "../../../server/common/package.js";
import { waitFor } from "../../support/wait.js";
import type { Cards } from "./cards.js";
import { codesOf, counterSteps, voltsOf, type RemoteCard } from "./plant.js";

const SECTIONS = Array.from({ length: 44 }, (_, at) => `5.${at + 3}`);
/** The IRQ number is the operating system's affair; the tests of `probe` cover it. */
const WITHOUT_NODE = ["5.34"];
const [EMPTY, SOME] = [0, 1];

function documented() {
  const text = readFileSync(packageFile("docs/manual-functions.md"), "utf8");
  return [...text.matchAll(/^\| (5\.\d+) +\|[^|]+\|([^|]+)\|/gm)].map(([, section, nodes]) => ({
    section,
    paths: [...nodes.matchAll(/`([A-Z][\w.]+)`/g)].map(([, path]) => path),
  }));
}

export function manualCases(cards: Cards): void {
  const covered: string[] = [];
  function section(title: string, run: (cards: Cards) => Promise<void>): void {
    covered.push(...title.match(/5\.\d+/g)!);
    test(title, () => run(cards));
  }

  test("the page maps every function to nodes that exist, and each has a case here", async () => {
    const rows = documented();
    expect(rows.map(({ section }) => section)).toEqual(SECTIONS);
    const withoutNode = rows.filter(({ paths }) => paths.length === 0);
    expect(withoutNode.map(({ section }) => section)).toEqual(WITHOUT_NODE);
    expect([...covered, ...WITHOUT_NODE].sort()).toEqual([...SECTIONS].sort());
    for (const path of rows.flatMap(({ paths }) => paths)) {
      const node = `HR.${path.replace(".nn", ".00").replace(".n.", ".0.")}`;
      const { statusCode } = await cards.hr.client.read(node, AttributeIds.NodeClass);
      expect([path, statusCode.name]).toEqual([path, "Good"]);
    }
  });

  section(
    "5.3 the card is set up at start, and the log says how",
    async ({ untouched: hr, dg }) => {
      expect(await hr.values("DeviceHealth", "Simulator.DO", "Simulator.AO")).toEqual([
        0, 256, 1.25,
      ]);
      expect(await hr.values("Simulator.DO.Changes", "Simulator.AO.Changes")).toEqual([1, 1]);
      expect(await hr.values("EDO.Mode", "Simulator.EDO.Changes")).toEqual([1, 0]);
      expect((await dg.value("Model")).text).toBe("PCI-9111DG (simulated)");
      await dg.logs(/info +DG: Simulated PCI-9111DG, not acquiring\.\n/);
    },
  );

  section("5.4 5.5 DO as a word and by line", async ({ hr }) => {
    await hr.set({ "DO.Word": 0xa55a, "DO.00": true, "DO.15": false });
    expect(await hr.values("Simulator.DO", "DO.Word", "DO.01")).toEqual([0x255b, 0x255b, true]);
  });

  section("5.6 5.7 5.8 DI as a word and by line, and EDI", async ({ hr }) => {
    await hr.set({ "Simulator.DI": 0x8002, "Simulator.EDI": 0b1001 });
    await hr.reaches("EDI.Word", 0b1001);
    const paths = ["DI.Word", "DI.00", "DI.01", "DI.15", "EDI.02", "EDI.03"];
    expect(await hr.values(...paths)).toEqual([0x8002, false, true, true, false, true]);
  });

  section("5.9 5.10 5.11 EDO in its three modes", async ({ hr }) => {
    await hr.set({ "Simulator.EDOInput": 0b0110 });
    await hr.reaches("EDO.Word", 0b0110);
    expect(await hr.write("EDO.Word", 1)).toBe("BadInvalidState");

    await hr.set({ "EDO.Mode": 2, "EDO.Word": 0b1000, "EDO.00": true });
    expect(await hr.values("Simulator.EDO", "EDO.Word", "EDO.03")).toEqual([9, 9, true]);

    await hr.set({ "EDO.Mode": 3 });
    expect(await hr.write("EDO.01", true)).toBe("BadInvalidState");
    expect(await hr.status("EDO.Word")).toBe("BadOutOfService");
    expect(await hr.value("Simulator.EDO")).toBe(0);

    await hr.set({ "EDO.Mode": 2 });
    expect(await hr.values("Simulator.EDO", "EDO.Word")).toEqual([9, 9]);
    await hr.set({ "EDO.Mode": 1 });
    expect(await hr.value("EDO.Word")).toBe(0b0110);
  });

  section("5.12 D/A codes give the voltages of table 4.4", async ({ hr, dg }) => {
    const table = [
      [0x000, 0, -10],
      [0x7ff, 4.9976, -0.0049],
      [0x800, 5, 0],
      [0xfff, 9.9976, 9.9951],
    ];
    for (const [code, unipolar, bipolar] of table) {
      await Promise.all([hr, dg].map((card) => card.set({ "AO.Code": code })));
      for (const path of ["Simulator.AO", "AO.Value"]) {
        expect(await dg.value(path)).toBeCloseTo(unipolar, 4);
        expect(await hr.value(path)).toBeCloseTo(bipolar, 4);
      }
    }
  });

  section("5.13 5.14 converted words, singly and in a row", async ({ hr }) => {
    const { values, subscription } = await hr.monitor("AI.00.Block");
    await hr.acquire(50);
    const received = () => values.flatMap(({ value }) => [...(value.value ?? [])]);
    await waitFor("50 samples", () => received().length === 50);
    expect(counterSteps(codesOf(received()))).toEqual([1]);
    await subscription.terminate();

    await hr.set({ "Acquisition.Scans": 0, "Acquisition.Running": true });
    await hr.reaches("AI.02.Code", -16384);
    expect(await hr.value("AI.02.Sample")).toBe(-5);
  });

  section(
    "5.15 5.16 5.20 5.21 5.25 channel, scan position, mode and software trigger",
    async ({ hr }) => {
      await hr.set({ "Acquisition.Clock": 2, "Acquisition.Running": true });
      for (const position of [1, 2, 3, 0, 1]) {
        await hr.set({ "Simulator.ExternalEdge": true });
        if (position === 1 || position === 0) await hr.reaches("Interrupts.ScanPosition", position);
      }

      const one = { "Acquisition.AutoScan": false, "Acquisition.LastInput": 9 };
      await hr.set({ ...one, "Acquisition.Clock": 1 });
      await hr.reaches("AI.09.Value", 7.5);
      expect(await hr.status("AI.01.Value")).toBe("BadOutOfService");
      expect(await hr.values(...Object.keys(one), "Acquisition.Clock")).toEqual([false, 9, 1]);
    },
  );

  section("5.17 5.18 each gain", async ({ hr }) => {
    await hr.set({ "Simulator.AI.01": 0.3125, "Acquisition.Running": true });
    for (const gain of [16, 8, 4, 2, 1]) {
      await hr.set({ "AI.Gain": gain });
      await hr.reaches("AI.01.Code", 1024 * gain);
      expect(await hr.values("AI.Gain", "AI.01.Sample")).toEqual([gain, 0.3125]);
    }
  });

  section("5.19 5.24 the FIFO's status and its reset", async ({ hr }) => {
    await hr.set({ "Acquisition.Transfer": 2, "Acquisition.Running": true });
    await waitFor("words in the FIFO", async () => {
      await hr.run("Interrupts.Clear");
      return (await hr.value("Interrupts.Fifo")) === SOME;
    });
    await hr.set({ "Acquisition.Clock": 2 });
    await hr.run("Acquisition.Restart");
    await hr.reaches("Interrupts.Fifo", EMPTY);
  });

  section(
    "5.22 5.23 5.32 5.33 5.35 interrupt sources, status and the one clear",
    async ({ hr }) => {
      const active = () => hr.values("Interrupts.Int1Active", "Interrupts.Int2Active");
      for (const sources of [
        [1, 2],
        [1, 0],
        [0, 1],
      ]) {
        await hr.set({ "Interrupts.Int1Source": sources[0], "Interrupts.Int2Source": sources[1] });
        expect(await hr.values("Interrupts.Int1Source", "Interrupts.Int2Source")).toEqual(sources);
      }
      await hr.run("Interrupts.Clear");
      expect(await active()).toEqual([false, false]);
      await hr.run("AI.ReadInput", 1);
      await hr.reaches("Interrupts.Int1Active", true);
      expect(await active()).toEqual([true, false]);
      await hr.set({ "Simulator.ExternalEdge": true });
      await hr.reaches("Interrupts.Int2Active", true);
      await hr.set({ "Interrupts.ClearRequest": true });
      expect(await active()).toEqual([false, false]);

      await hr.set({ "Interrupts.Int2Source": 0, "Acquisition.Running": true });
      await hr.reaches("Interrupts.Int2Active", true);
    },
  );

  section("5.26 5.27 every counter mode, in binary and BCD", async ({ hr }) => {
    // Counter 2 has no clock while counter 1 rests, so OUT stays at the mode's starting level.
    for (const mode of [0, 1, 2, 3, 4, 5]) {
      await hr.run("Counter.2.Program", mode, 1234, false);
      expect((await hr.run("Counter.2.Read")).slice(1)).toEqual([mode !== 0, false]);
      expect(await hr.value("Counter.2.Mode")).toBe(mode);
    }

    await hr.set({ "Counter.2.Mode": 2, "Counter.2.Bcd": true, "Counter.2.Reload": 9000 });
    await hr.run("Counter.1.Program", 3, 20_000, false);
    await hr.reaches("Counter.2.Loaded", true);
    await hr.until("Counter.2.Count", ({ value }) => value.value > 0 && value.value < 8999);
    await hr.run("Counter.1.Stop");
    const [count, output, loaded] = await hr.run("Counter.2.Read");
    expect([output, loaded]).toEqual([true, true]);
    expect(await hr.run("Counter.2.Latch")).toEqual([count]);
    expect(await hr.values("Counter.2.Count", "Counter.1.Running")).toEqual([count, false]);

    await hr.run("Counter.2.Program", 0, 3, false);
    await hr.run("Counter.1.Start");
    await hr.reaches("Counter.2.Output", true);
    await hr.set({ "Counter.1.Running": false, "Counter.2.Running": false });
  });

  section("5.28 the pacer's divisors", async ({ hr }) => {
    await hr.set({ "Acquisition.ScanRateHz": 333, "Acquisition.Running": true });
    const [first, second, rate] = await hr.values(
      ...["Counter.1.Reload", "Counter.2.Reload", "Acquisition.ActualScanRateHz"],
    );
    expect(first * second).toBe(1502);
    expect(rate).toBeCloseTo(2e6 / 1502 / 4, 9);
    expect(await hr.values("Counter.0.Held", "Counter.1.Held")).toEqual([false, true]);
  });

  section(
    "5.29 5.30 5.31 5.45 5.46 counter 0 counts conversions after TRGEVENT",
    async ({ hr }) => {
      await hr.run("Counter.0.Program", 0, 500, false);
      expect(await hr.values("Counter.0.Running", "Counter.0.Loaded")).toEqual([true, false]);
      await hr.run("AI.ReadInput", 1);
      expect(await hr.run("Counter.0.Read")).toEqual([500, false, true]);
      await hr.run("Counter.0.Stop");
      expect(await hr.value("Counter.0.Running")).toBe(false);

      await hr.set({ "Acquisition.Clock": 2, "Capture.Mode": 0, "Capture.ScansAfter": 10 });
      await hr.run("Capture.Arm");
      const reload = await hr.value("Counter.0.Reload");
      expect(await hr.value("Interrupts.TriggerEvent")).toBe(false);
      await hr.set({ "Simulator.Trigger": true });
      await hr.reaches("Interrupts.TriggerEvent", true);
      for (let edge = 0; edge < 3; edge++) await hr.set({ "Simulator.ExternalEdge": true });
      expect(await hr.run("Counter.0.Latch")).toEqual([reload - 3]);
      await hr.run("Capture.Disarm");
      await hr.reaches("Interrupts.TriggerEvent", false);
    },
  );

  section("5.37 5.38 one reading of 12 or 16 bits", async ({ hr, dg }) => {
    expect(await dg.run("AI.ReadInput", 2)).toEqual([-5, -1024, 0]);
    expect(await hr.run("AI.ReadInput", 2)).toEqual([-5, -16384, 0]);
    await hr.set({ "AI.SingleReading.Input": 9 });
    expect(await hr.values("AI.SingleReading.Value", "AI.SingleReading.Code")).toEqual([
      7.5, 24576,
    ]);
  });

  const countedRun =
    (transfer: number) =>
    async ({ hr }: Cards) => {
      await hr.set({ "Acquisition.Transfer": transfer, "Acquisition.ScanRateHz": 10_000 });
      const history = await hr.historyFromNow("AI.00.Sample");
      await hr.acquire(512);
      await expectFinished(hr, 512);
      await hr.run("Acquisition.Restart");
      await hr.reaches("Acquisition.Running", false);
      await expectFinished(hr, 512);
      expect(voltsOf(await history())).toHaveLength(1024);
    };
  section("5.36 a counted run by half-full polling", countedRun(2));
  section("5.39 5.41 a counted run by end-of-conversion interrupts", countedRun(3));
  section("5.40 5.42 5.43 a counted run by half-full interrupts, restarted", countedRun(4));

  section("5.44 a run that is stopped tells how far it got", async ({ hr }) => {
    const history = await hr.historyFromNow("AI.03.Sample");
    await hr.set({ "Acquisition.Scans": 1_000_000, "Acquisition.Running": true });
    await hr.reaches("AI.03.Value", 1.25);
    await hr.run("Acquisition.Stop");
    await expectFinished(hr, voltsOf(await history()).length);
  });
}

async function expectFinished(card: RemoteCard, scans: number): Promise<void> {
  const paths = ["Acquisition.ScansDone", "Acquisition.Running", "Counter.1.Running"];
  expect(await card.values(...paths)).toEqual([scans, false, false]);
  expect(await card.status("AI.00.Value")).toBe("BadOutOfService");
}
