// The cards of the server that the cases in this folder share.
import { simulatedCard } from "../../support/server.js";
import { WALK_SIGNALS } from "../walk.js";
import type { RemoteCard } from "./plant.js";

const dc = (volts: number) => ({ kind: "dc", volts });
const signals = { 0: { kind: "counter" }, 1: dc(2.5), 2: dc(-5), 3: dc(1.25), 9: dc(7.5) };
const idle = {
  acquisition: { autoStart: false, lastInput: 3, scanRateHz: 1000, liveIntervalMs: 20 },
  digitalInputs: { pollIntervalMs: 5 },
};

export const MULTIPLEXED_INPUTS = [0, 15, 16, 37, 100, 255];
/** 64 codes to an input, so that no two read alike. */
export const multiplexedVolts = (input: number) => (input * 10) / 512;

const hr = {
  ...idle,
  analogOutput: { initial: 1.25, safe: -2.5 },
  digitalOutputs: { initial: 0x0100, safe: 0x8000 },
  extendedOutputs: { initial: 0, safe: 9 },
  simulator: { signals },
};

export const CARDS = [
  simulatedCard({ ...hr, name: "HR" }),
  simulatedCard({ ...hr, name: "Untouched" }),
  simulatedCard({
    ...idle,
    name: "DG",
    model: "DG",
    analogOutput: { range: "unipolar" },
    simulator: { signals, revision: 1 },
  }),
  simulatedCard({
    ...idle,
    name: "Mux",
    acquisition: { autoStart: false, clock: "software", lastInput: 255, scanRateHz: 20 },
    multiplexers: { boards: 16 },
    simulator: {
      signals: Object.fromEntries(MULTIPLEXED_INPUTS.map((n) => [n, dc(multiplexedVolts(n))])),
    },
  }),
  simulatedCard({
    ...hr,
    name: "PLX9050",
    extendedOutputs: { mode: "output", initial: 5 },
    interrupts: { externalEdgeEvents: true },
    simulator: { signals, revision: 1, faults: { unreadableBridge: true } },
  }),
  simulatedCard({ ...idle, name: "Walk", simulator: { signals: WALK_SIGNALS } }),
];

export interface Cards {
  hr: RemoteCard;
  /** An HR that no case changes, so it stays as the start left it. */
  untouched: RemoteCard;
  /** Unipolar, and a board without post-trigger. */
  dg: RemoteCard;
  /** Its bridge cannot be read, and its settings ask for things that need that. */
  plx9050: RemoteCard;
  mux: RemoteCard;
  /** Left in any state by the random walk. */
  walk: RemoteCard;
}

/** Undoes what a case may have changed on the HR or the DG. */
export async function reset(card: RemoteCard): Promise<void> {
  await card.restore({ "Simulator.Unplugged": false });
  await card.reaches("Acquisition.Running", "Good");
  await card.restore({
    "Watchdog.TimeoutMs": 0,
    "Capture.Armed": false,
    "Capture.Rearm": false,
    "Acquisition.Running": false,
  });
  // A slow rate is allowed with any clock and any number of inputs.
  const pacing = await card.values("Acquisition.Clock", "Acquisition.ScanRateHz");
  if (String(pacing) !== "0,1000") await card.set({ "Acquisition.ScanRateHz": 1 });
  await card.restore({
    "Acquisition.Clock": 0,
    "Acquisition.Transfer": 0,
    "Acquisition.AutoScan": true,
    "Acquisition.LastInput": 3,
    "Acquisition.Scans": 0,
    "AI.Gain": 1,
    "EDO.Mode": 1,
    "Capture.Mode": 2,
    "Capture.Input": 0,
    "Capture.Level": 0,
    "Interrupts.EdgeEvents": false,
    "Simulator.ExternalClockHz": 0,
    "Simulator.AI.01": NaN,
  });
  await card.restore({ "Acquisition.ScanRateHz": 1000 });
}
