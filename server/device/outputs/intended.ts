import { isDeepStrictEqual } from "node:util";
import type { CardSettings } from "../../config/schema/card.js";
import { inversionMask } from "../../signals/lines.js";
import type { OutputHold } from "../card.js";
import type { Fallbacks } from "./fallbacks.js";
import { combined, namesOf, NOTHING, overlaid, without } from "./held-levels.js";
import type { HeldLevels, OutputSet } from "./held-levels.js";
import { levelsOf, type Holds } from "./holds.js";
import type { LastOutputs, Levels } from "./last-outputs.js";
import { initialLevels, remembersOutputs, watchdogLevels } from "./resting.js";
import type { OutputWatchdog } from "./watchdog.js";

/** How far the file may lag behind a ramp. Each save costs an fsync. */
const RAMP_SAVE_MS = 5000;

interface Neighbours {
  readonly watchdog: OutputWatchdog;
  readonly fallbacks: Fallbacks;
  readonly holds: Holds;
  readonly memory: LastOutputs;
}

function outputsIn({ volts, digital, extended }: Partial<Levels>): OutputSet {
  const lines = (word: number | undefined) => (word === undefined ? 0 : ~0);
  return { analog: volts !== undefined, digital: lines(digital), extended: lines(extended) };
}

/** The intended output levels: now, when the card comes back online, and after a restart. */
export class IntendedLevels {
  /**
   * A line in mid-pulse, or held by a starting interlock, has the level that it gets afterwards.
   */
  levels: Levels;
  /** What the file held at the start. */
  private recalled: Levels | undefined;
  /** Until the card is first opened, only a tripped interlock changes the file. */
  private phase: "new" | "recalled" | "driving" | "closed" = "new";
  /** Levels that interlock trips set, and nothing has set since. They override `initial`. */
  private leftByTrips = NOTHING;
  /** What the file was last given. */
  private filed: Levels | undefined;
  private rampSave: NodeJS.Timeout | undefined;

  constructor(
    private settings: CardSettings,
    private readonly neighbours: Neighbours,
  ) {
    this.levels = initialLevels(settings, undefined);
    let wasTripped = false;
    neighbours.watchdog.state.watch(({ tripped }) => {
      if (tripped && !wasTripped) {
        const levels = watchdogLevels(neighbours.fallbacks.ofTrip);
        this.change(levels, outputsIn(levels));
      }
      wasTripped = tripped;
      this.rememberInBackground();
    });
  }

  async recall(): Promise<void> {
    const { memory } = this.neighbours;
    // Delete the file while `last` is not in use, or it would be stale when `last` is used again.
    if (!remembersOutputs(this.settings)) return memory.save(undefined);
    this.recalled = await memory.loadIfWritable();
    this.levels = this.atOpening(this.settings);
    this.phase = "recalled";
    if (memory.failure !== undefined) memory.saveInBackground(this.levels);
    this.rememberInBackground();
  }

  beginDriving(): void {
    this.phase = "driving";
    this.rememberInBackground();
  }

  /** Call it once the card is closed, when the watchdog can no longer trip unseen. */
  async close(): Promise<void> {
    const { memory } = this.neighbours;
    if (this.isRemembering) memory.saveInBackground(this.levels);
    clearTimeout(this.rampSave);
    this.phase = "closed";
    await memory.close();
  }

  /** While the watchdog is tripped, `initial` does not apply. */
  atOpening(settings: CardSettings): Levels {
    const levels = overlaid(this.withoutHoldsAtOpening(settings), this.lasting);
    return this.neighbours.holds.edoUser ? { ...levels, extendedMode: "output" } : levels;
  }

  /** Returns the mask of EDO lines whose level has changed while EDO is not an output. */
  reconfigure(next: CardSettings): number {
    const before = this.settings;
    this.settings = next;
    if (!remembersOutputs(next)) this.recalled = undefined;
    if (this.levels.extendedMode === "output") return 0;
    // A line whose inversion changes drives no pin yet. Flip it, so that off still means off.
    const inverted = inversionMask(next.extendedOutputs.lines);
    const changed = inverted ^ inversionMask(before.extendedOutputs.lines);
    this.levels = { ...this.levels, extended: this.levels.extended ^ changed };
    return changed;
  }

  /** Records a write of the `written` outputs. Resolves once it is saved for `initial: last`. */
  async record(changes: Partial<Levels>, written: OutputSet = {}): Promise<void> {
    this.change(changes, written);
    this.filed = this.isRemembering ? this.afterKill : undefined;
    if (this.filed) await this.neighbours.memory.save(this.filed);
  }

  /** Records the levels of the interlocks that have tripped. It does not wait for the disk. */
  takeHolds(holds: readonly OutputHold[]): void {
    this.leftByTrips = combined(this.leftByTrips, levelsOf(holds, "tripped"));
    this.levels = overlaid(this.levels, this.lasting);
    this.rememberIfChanged();
  }

  /** The file gets only values that the ramp has reached, and never its target ahead of time. */
  followRamp(volts: number, hasEnded: boolean): void {
    this.change({ volts }, { analog: true });
    if (hasEnded) this.rememberIfChanged();
    if (hasEnded || !this.isRemembering) return;
    this.rampSave ??= setTimeout(() => {
      this.rampSave = undefined;
      this.rememberIfChanged();
    }, RAMP_SAVE_MS).unref();
  }

  private change(changes: Partial<Levels>, written: OutputSet): void {
    this.leftByTrips = combined(without(this.leftByTrips, written), this.tripped);
    this.levels = overlaid({ ...this.levels, ...changes }, this.lasting);
  }

  private get tripped(): HeldLevels {
    const { inForce, all } = this.neighbours.holds;
    return levelsOf([...inForce, ...all], "tripped");
  }

  /**
   * The held levels that remain when their holds end. While the watchdog is tripped, that includes
   * a starting interlock's levels on outputs whose watchdog value is `hold`.
   */
  private get lasting(): HeldLevels {
    if (!this.isWatchdogTripped) return this.leftByTrips;
    const { holds, fallbacks } = this.neighbours;
    const starting = levelsOf(holds.inForce, "starting");
    const frozen = without(starting, outputsIn(watchdogLevels(fallbacks.ofTrip)));
    return combined(frozen, this.leftByTrips);
  }

  private get isRemembering(): boolean {
    return this.phase === "driving" && remembersOutputs(this.settings);
  }

  private get isWatchdogTripped(): boolean {
    return this.neighbours.watchdog.state.value.tripped;
  }

  private rememberIfChanged(): void {
    if (!isDeepStrictEqual(this.forFile, this.filed)) this.rememberInBackground();
  }

  private rememberInBackground(): void {
    this.filed = this.forFile;
    if (this.filed) this.neighbours.memory.saveInBackground(this.filed);
  }

  /** Undefined if the file is to stay as it is. */
  private get forFile(): Levels | undefined {
    if (this.isRemembering) return this.afterKill;
    if (this.phase !== "recalled" || !remembersOutputs(this.settings)) return undefined;
    if (namesOf(this.leftByTrips).length === 0) return undefined;
    return overlaid(this.recalled ?? this.levels, this.leftByTrips);
  }

  /**
   * The file's content while the server runs. The watchdog can trip while the event loop hangs, and
   * the process may then be killed. So while the watchdog is on, the file has the levels of a trip.
   */
  private get afterKill(): Levels {
    const { timeoutMs, tripped } = this.neighbours.watchdog.state.value;
    if (timeoutMs === 0 || tripped) return this.levels;
    return overlaid({ ...this.levels, ...watchdogLevels(this.settings) }, this.tripped);
  }

  private withoutHoldsAtOpening(settings: CardSettings): Levels {
    const { levels, isWatchdogTripped } = this;
    if (this.phase !== "driving") {
      const first = initialLevels(settings, this.recalled);
      return { ...first, ...(isWatchdogTripped && watchdogLevels(settings)) };
    }
    if (isWatchdogTripped) return levels;
    return { ...initialLevels(settings, levels), extendedMode: levels.extendedMode };
  }

  /** The outputs that get an interlock's value instead of `initial` when the card is opened. */
  get exemptFromInitial(): string[] {
    return namesOf(combined(this.leftByTrips, this.neighbours.holds.held));
  }
}
