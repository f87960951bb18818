// Fixes that can be taken out of the built server, to show that the simulation would find each fault.
// `edit` gives the file in dist/, a text that is in it once, and what takes its place.
// The search for a seed that shows the fault begins at `seed`, to save time.
export const FIXES = {
  "silenced-alarm": {
    rule: "alarm",
    seed: 7,
    edit: [
      "alarms/level.js",
      "this.breakStart ??=",
      "for (const each of this.thresholds) each.since = NaN;",
    ],
  },
  "stale-relay": {
    rule: "output",
    seed: 3,
    edit: ["common/state-file.js", "await this.withdrawOldState(content)", "false"],
  },
  "false-outage": {
    rule: "gap",
    seed: 6,
    edit: ["history/open.js", "this.outbox.markStep(step)", "undefined"],
  },
  "unsynced-rename": {
    rule: "output",
    seed: 3,
    edit: ["platform/linux/files.js", "handle.sync()", "Promise.resolve()"],
  },
  "unsynced-commit": {
    rule: "kept",
    seed: 57,
    edit: ["history/files/database.js", "synchronous = EXTRA", "synchronous = NORMAL"],
  },
  "unheld-opening": {
    rule: "interlock",
    edit: ["device/outputs/holds.js", "return this.toNative(this.all)", "return this.toNative([])"],
  },
  "forgotten-latch": {
    rule: "interlock",
    edit: ["interlocks/interlocks.js", "this.latches.noteTrip(this.latched)", "undefined"],
  },
};
