// What can happen in a run. Any step can be taken in any state, so a plan still runs when some of
// its steps are taken out. One that makes no sense at the time does nothing.
import fs from "node:fs";
import path from "node:path";
import { Refusal, UserError } from "../../dist/common/errors.js";
import { backUp } from "../../dist/history/backup.js";
import { checkBackup, checkExport } from "./checks/files.js";
import { RETRY_MS } from "./model/record.js";
import { reload } from "./reload.js";
import { Violation } from "./violation.js";
import { FLOOD_TEXT, TRUE_DATE_AT_START } from "./world.js";

const [PRE_TRIGGER, LEVEL_TRIGGER] = [0, 2];

function voltsOf(code) {
  return (code * 20) / 4096 - 10;
}

/** Resolves, once the card has had its turn, with whether the request stands. Its answer may wait. */
async function request(world, asking, onGood = () => {}) {
  let isRefused = false;
  asking.then(onGood, (error) => {
    isRefused = true;
    if (!(error instanceof Refusal)) world.failure ??= error;
  });
  await world.machine.settle();
  return !isRefused;
}

async function writeOutput(world, ask, change) {
  const { machine, outputs, now } = world;
  let vouch;
  let isAnswered = false;
  const answered = () => {
    isAnswered = true;
    vouch?.(world.diskWorksSince <= now ? undefined : (faultAtWrite ?? "unknown"));
  };
  const [faultAtWrite, hadCard] = [machine.disk.fault, outputs.hasCard];
  const isHeld = outputs.holds.forbid(change);
  world.isWriting = true;
  const isTaken = await request(world, ask(world.server), answered);
  world.isWriting = false;
  if (isTaken && outputs.hasCard) vouch = outputs.write(now, change);
  else if (isTaken) throw new Violation("output", "A write was taken with no card to take it.");
  else if (hadCard && outputs.hasCard && !outputs.isTripped && !isHeld) {
    throw new Violation("output", "A write was refused for no reason.");
  }
  if (isAnswered) answered();
  world.compareOutputs();
}

/** Changes how the card scans, which restarts the scan. */
async function rescan(world, name, value) {
  const from = world.now;
  const isTaken = await request(world, world.server.write(name, value));
  if (isTaken) world.noteBreak(from);
  return isTaken;
}

async function setGain(world, gain) {
  if (await rescan(world, "AI.Gain", gain)) world.gain = gain;
  world.updateConditions();
}

function setLevel(world, { input, volts }) {
  world.machine.card.board.hold(input, volts);
  world.plant.levels[input].set(world.now, volts);
  world.updateConditions();
}

async function setLines(world, { word }) {
  // The line may have been polled at this very instant.
  await world.machine.stall(0.01);
  world.machine.card.setLines(word);
  world.plant.setLines(world.now, word);
  world.updateConditions();
}

async function freeze(world, { ms }) {
  const from = world.now;
  await world.machine.freeze(ms);
  world.plant.noteFreeze(from, world.now);
  world.noteBreak(from);
  world.interlocks.door.noteBreak(from, world.now);
  world.noteHoldUp(from);
}

function overrun(world) {
  world.machine.card.board.overrun();
  world.noteBreak(world.now);
  world.total.noteMissed(world.now);
}

const IN_THE_PLANT = {
  wait: ({ machine }, { ms }) => machine.run(ms),
  downtime: ({ machine, server }, { ms }) => server.core ?? machine.run(ms),
  awaitTrip: ({ machine, interlocks }, { ms }) =>
    machine.run(ms, () => interlocks.high.state !== "armed"),
  level: setLevel,
  lines: setLines,
  overrun,
  freeze,

  async stall(world, { ms }) {
    const from = world.now;
    await world.machine.stall(ms);
    world.noteHoldUp(from);
  },

  /** A PC that keeps missing the card's deadline. */
  async stutter(world, { everyMs, times, how }) {
    for (let count = 0; count < times; count++) {
      if (how === "overrun") overrun(world);
      else if (how === "freeze") await freeze(world, { ms: 400 });
      else if (world.server.core) await setGain(world, 1 + (count % 2));
      await world.machine.run(everyMs);
    }
  },

  async unplug(world, { ms }) {
    const { machine } = world;
    await machine.settle();
    machine.card.setUnplugged(true);
    world.outputs.losePower(world.now);
    world.loseSight();
    await machine.run(ms);
    machine.card.setUnplugged(false);
  },

  stepClock: (world, { ms }) => world.setDateOffset(world.machine.dateOffset + ms),
  setDate: (world, { date }) =>
    world.setDateOffset(date === "true" ? TRUE_DATE_AT_START : Date.parse(date) - world.now),
};

const BY_A_CLIENT = {
  reload,
  relay(world, { line, isOn }) {
    const change = { mask: 1 << line, word: isOn ? 1 << line : 0 };
    return writeOutput(world, (server) => server.writeLine(line, isOn), change);
  },
  pulse(world, { line, ms }) {
    const change = { mask: 1 << line, word: 1 << line, pulseMs: ms };
    return writeOutput(world, (server) => server.call("DO.Pulse", 1 << line, ms), change);
  },
  analog: (world, { code }) =>
    writeOutput(world, (server) => server.write("AO.Code", code), { code }),
  word: (world, { word }) =>
    writeOutput(world, (server) => server.write("DO.Word", word), { mask: 0xffff, word }),
  masked(world, { word, mask }) {
    const change = { mask, word: word & mask };
    return writeOutput(world, (server) => server.call("DO.WriteMasked", word, mask), change);
  },
  bits(world, { mask, isOn }) {
    const ask = (server) => server.write(isOn ? "DO.SetBits" : "DO.ClearBits", mask);
    return writeOutput(world, ask, { mask, word: isOn ? mask : 0 });
  },
  volts: (world, { code }) =>
    writeOutput(world, (server) => server.write("AO.Value", voltsOf(code)), { code }),
  ramp(world, { by }) {
    const code = Math.min(Math.max((world.outputs.pins?.code ?? 0) + by, 0), 4095);
    const ask = (server) => server.write("AO.Target", voltsOf(code));
    return writeOutput(world, ask, { code, isRamp: true });
  },

  reset: (world) => world.interlocks.reset(() => request(world, world.server.reset("High"))),

  async resetTotal(world) {
    const { total, plant, now } = world;
    total.reset(world.caughtUpAt, now);
    if (!plant.isAcquiring.value) total.origin = undefined;
    await request(world, world.server.reset("Total"));
  },

  async heartbeat(world) {
    const { now } = world;
    await request(world, world.server.write("Watchdog.Heartbeat", 1));
    world.outputs.feed(now);
  },

  /** Fills the audit trail, and with comments a small store too. That must displace no alarm. */
  async flood(world, { of, times }) {
    for (let count = 0; count < times; count++) {
      const [name, value] =
        of === "writes"
          ? ["DO.PulseMs", 100 + count]
          : ["Alarms.Overrun.Comment", `${FLOOD_TEXT} ${count}`.padEnd(1000, ".")];
      await request(world, world.server.write(name, value));
      if (count % 50 === 49) await world.machine.run(100);
    }
  },

  acknowledge: (world) => request(world, world.server.write("AI.01.Alarm.Acknowledge", true)),

  async limit(world, { volts }) {
    world.setLimit(volts);
    await request(world, world.server.write("AI.01.Alarm.HighLimit", volts));
  },

  gain: (world, { gain }) => setGain(world, gain),

  async rate(world, { times }) {
    const { now } = world;
    const rateHz = world.choices.scanRateHz * times;
    const slowest = Math.max(world.plant.scanMs.value, 1000 / rateHz);
    const before = world.plant.scanMs.value;
    world.plant.scanMs.set(now, slowest);
    const isTaken = await rescan(world, "Acquisition.ScanRateHz", rateHz);
    await world.machine.run(slowest);
    world.plant.scanMs.set(world.now, isTaken ? 1000 / rateHz : before);
  },

  async acquire(world, { isOn }) {
    if (!world.outputs.hasCard) return;
    if (isOn) world.setAcquiring(true);
    await world.machine.finish(world.server.write("Acquisition.Running", isOn), 5000);
    world.isAcquisitionWanted = isOn;
    world.setAcquiring(isOn);
  },

  levelCapture: (world) => request(world, world.server.write("Capture.Armed", true)),

  async pinCapture(world) {
    const { machine, plant, server, now } = world;
    if (!plant.isAcquiring.value) return;
    const runScans = (count) => machine.run(count * plant.scanMs.value + 2 * world.deliveryMs);
    await rescan(world, "Capture.Mode", PRE_TRIGGER);
    await rescan(world, "Capture.Armed", true);
    await runScans(3);
    machine.card.board.pulseTrigger();
    // The scan restarts by itself, once the capture is whole.
    for (const alarm of world.alarms) alarm.noteBreak(Number.MAX_VALUE);
    world.interlocks.high.noteBreak(now, Number.MAX_VALUE);
    await runScans(6);
    await request(world, server.write("Capture.Armed", false));
    await request(world, server.write("Capture.Mode", LEVEL_TRIGGER));
    world.noteBreak(now);
  },

  killThread({ machine, record, now }) {
    machine.thread.die(new Error("it ran out of memory"));
    record.interrupt({ losesMemory: true });
    record.threadBackAt = now + RETRY_MS.thread;
    if (!machine.disk.fault) record.resume(now);
  },
};

/** Kills the server in the middle of its writes, or at once. */
async function kill(world, { afterChanges }) {
  const { disk } = world.machine;
  if (!world.server.core) return;
  if (afterChanges) {
    disk.dieAfter(afterChanges);
    await world.machine.run(3000, () => disk.hasDied);
  }
  await world.exit();
}

/** Some files of the history folder, chosen by a part of their names and their place in the order. */
function historyFiles({ server }, { name, place }) {
  const folder = path.join(server.dataDir, "history");
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).sort() : [];
  const files = names
    .filter((each) => new RegExp(name).test(each))
    .map((each) => path.join(folder, each))
    .filter((file) => fs.statSync(file).isFile());
  return place === undefined ? files : files.slice(Math.floor(place * files.length)).slice(0, 1);
}

function damage(world, choice, harm) {
  const { machine, record, server } = world;
  const files = historyFiles(world, choice);
  if (files.length === 0) return;
  machine.disk.byHand(() => files.forEach(harm));
  record.noteDamage(world.now);
  if (!server.core) return;
  record.interrupt({ losesMemory: true });
  if (!machine.disk.fault) record.resume(world.now + RETRY_MS.disk);
}

const TO_THE_PC = {
  async start(world, { changes }) {
    if (world.server.core) return;
    // A start waits for a disk that hangs, before it touches a card.
    if (world.machine.disk.fault === "hangs") world.setDiskFault(undefined);
    Object.assign(world.choices, changes);
    await world.start();
  },
  stop: (world) => world.server.core && world.stop(),
  kill,

  async powerCut(world, { afterChanges, offMs, seed }) {
    await kill(world, { afterChanges });
    world.machine.disk.cutPower(seed);
    world.interlocks.latch.cutPower();
    world.outputs.losePower(world.now);
    world.machine.powerOff(offMs);
    world.powerOn();
  },

  disk: (world, { fault }) => world.setDiskFault(fault),
  remove: (world, choice) => damage(world, choice, (file) => fs.rmSync(file)),

  /** SQLite maps its index of the log into memory, so this is done to a server at rest. */
  truncate(world, choice) {
    if (world.server.core) return;
    const cut = (file) => fs.truncateSync(file, Math.floor(choice.keep * fs.statSync(file).size));
    damage(world, choice, cut);
  },

  damageLatches({ server, machine, interlocks }) {
    const file = path.join(server.dataDir, "interlocks.json");
    if (server.core || !fs.existsSync(file)) return;
    machine.disk.byHand(() => fs.truncateSync(file, 10));
    interlocks.latch.spoil();
  },

  async export(world, { signal }) {
    const { plant, machine } = world;
    if (machine.disk.fault) return;
    await checkExport(world, plant.signals[signal % plant.signals.length]);
  },

  async backUp(world, { afterChanges = -1 }) {
    const { disk } = world.machine;
    if (disk.fault) return;
    const folder = path.join(disk.root, `backup-${Math.round(world.now)}-${afterChanges}`);
    const trips = world.record.owedTrips(world.now);
    disk.dieAfter(afterChanges);
    try {
      backUp(world.server.dataDir, folder, () => {});
    } catch (error) {
      // Without a server there may be no history yet, or one that needs a start to repair it.
      const mayRefuse = !(world.record.safeUntil > world.record.resumesAt);
      if (!disk.hasDied && !(mayRefuse && error instanceof UserError)) throw error;
    }
    const wasCutOff = disk.hasDied;
    disk.dieAfter(-1);
    const isWhole = await checkBackup(world, folder, trips);
    if (isWhole && !wasCutOff) world.backup = { folder, trips };
  },

  restore(world) {
    const { server, machine, backup, record } = world;
    if (server.core || !backup) return;
    if (!fs.existsSync(backup.folder)) throw new Violation("kept", "A finished backup is gone.");
    machine.disk.byHand(() => {
      fs.rmSync(server.dataDir, { recursive: true, force: true });
      fs.cpSync(backup.folder, server.dataDir, { recursive: true });
    });
    record.noteDamage(world.now);
    record.trips = [...backup.trips];
    world.outputs.noteDiskFault();
    if (world.choices.tripAbove !== undefined) world.interlocks.latch.spoil();
    world.total.noteRestore();
  },
};

export async function takeStep(world, { step, ...details }) {
  if (step in BY_A_CLIENT) {
    if (world.server.core) await BY_A_CLIENT[step](world, details);
  } else await { ...IN_THE_PLANT, ...TO_THE_PC }[step](world, details);
}
