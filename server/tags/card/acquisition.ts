import { CLOCKS, TRANSFERS } from "../../config/schema/acquisition.js";
import type { Card, Totals } from "../../device/card.js";
import type { Scope } from "../registry.js";
import { addAction, StatePoints } from "./state-bindings.js";

const TOTALS: Record<string, keyof Totals> = {
  SamplesAcquired: "samplesAcquired",
  SamplesLost: "samplesLost",
  Overruns: "overruns",
  ScansDone: "scansDone",
  LongestDrainGapMs: "longestDrainGapMs",
};

export function addAcquisitionPoints(cardScope: Scope, card: Card): void {
  const scope = cardScope.scope("Acquisition");
  const { acquisition } = card;
  const change = acquisition.change.bind(acquisition);
  const points = new StatePoints(scope, card, acquisition.state, { change });
  const start = () => acquisition.start();
  const stop = () => acquisition.stop();
  points.addSwitch("Running", "running", ["Start", start], ["Stop", stop]);
  addAction(scope, "Restart", "engineer", () => acquisition.restart());
  points.addSetting("AutoScan", "Boolean", "autoScan");
  points.addSetting("LastInput", "Int32", "lastInput");
  points.addChoice("Clock", "clock", CLOCKS);
  points.addChoice("Transfer", "transfer", TRANSFERS);
  points.addSetting("ScanRateHz", "Double", "scanRateHz");
  points.add("ActualScanRateHz", "Double", (state) => state.actualScanRateHz);
  points.addSetting("Scans", "Int32", "scans");

  // The server keeps the totals, so they stay true while the card has failed.
  for (const [name, key] of Object.entries(TOTALS)) {
    const point = scope.point(name, "Double");
    acquisition.totals.watch((totals) => point.set(totals[key]));
  }
}
