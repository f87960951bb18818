import { Refusal } from "../../common/errors.js";
import { Quality } from "../../common/quality.js";
import { ticksAt, type Ticks } from "../../common/time.js";
import { EDO_MODES, OUTPUT_VOLTS } from "../../config/schema/card.js";
import type { CardSettings, EdoMode } from "../../config/schema/card.js";
import type * as native from "../addon.js";
import type { Capabilities } from "../backends/capabilities.js";
import type { OutputHold, Outputs } from "../card.js";
import { checkRange, checkWhole } from "../checks.js";
import type { Connection, Subsystem } from "../connection.js";
import { ReadingState } from "../state.js";
import { MAX_OUTPUT_CODE, outputCode, outputVolts } from "./analog.js";
import { ALL_DIGITAL, ALL_EXTENDED, NATIVE_EDO_MODES, type Fallbacks } from "./fallbacks.js";
import { merged, overlaid, type Port } from "./held-levels.js";
import { levelsOf, type Holds } from "./holds.js";
import { IntendedLevels } from "./intended.js";
import type { LastOutputs, Levels } from "./last-outputs.js";
import { AnalogRamp } from "./ramp.js";
import { remembersOutputs } from "./resting.js";
import type { OutputWatchdog } from "./watchdog.js";

const MAX_PULSE_MS = 3_600_000;

export function checkPulseLength(milliseconds: number): void {
  checkRange("The pulse length in ms", milliseconds, 1, MAX_PULSE_MS);
}

function checkedLines(word: number, mask: number, all: number): native.Lines {
  checkWhole("The word", word, 0, all);
  checkWhole("The mask", mask, 0, all);
  return { mask, value: word & mask };
}

interface Neighbours {
  readonly connection: Connection;
  readonly capabilities: Capabilities;
  readonly watchdog: OutputWatchdog;
  readonly holds: Holds;
  readonly fallbacks: Fallbacks;
  readonly memory: LastOutputs;
}

/** The D/A converter and the DO and EDO lines. */
export class OutputPins implements Outputs, Subsystem {
  readonly analog = new ReadingState<number>();
  readonly digital = new ReadingState<number>();
  readonly extended: ReadingState<number>;
  readonly extendedMode: ReadingState<EdoMode>;
  readonly ramp: AnalogRamp;

  private readonly intended: IntendedLevels;
  /** The lines that clients have asked to write or pulse. */
  private readonly written: Record<Port, number> = { digital: 0, extended: 0 };
  /** The EDO lines whose intended level has not been written to the card's latch yet. */
  private unlatched = 0;

  constructor(
    private settings: CardSettings,
    private readonly neighbours: Neighbours,
  ) {
    this.extended = new ReadingState(neighbours.capabilities.extendedIo);
    this.extendedMode = new ReadingState(neighbours.capabilities.extendedIo);
    this.ramp = new AnalogRamp(neighbours.connection, settings.analogOutput);
    this.intended = new IntendedLevels(settings, neighbours);
  }

  recall(): Promise<void> {
    return this.intended.recall();
  }

  /** Call it once the card is closed. */
  close(): Promise<void> {
    return this.intended.close();
  }

  /** What a card is given as it is opened. */
  prepareOpening(): Partial<native.OpenOptions> {
    const { fallbacks, holds, watchdog } = this.neighbours;
    this.intended.levels = this.intended.atOpening(this.settings);
    this.unlatched = 0;
    return {
      ...fallbacks.prepareOpening(),
      initial: fallbacks.toNative(this.levels),
      holds: holds.prepareOpening(),
      tripped: watchdog.state.value.tripped,
    };
  }

  exemptFromInitial(): string[] {
    return this.intended.exemptFromInitial;
  }

  /** Masks of the lines that clients have written, that are meant to be high, and that are held. */
  usageOf(port: Port): { written: number; high: number; held: number } {
    const held = this.neighbours.holds.held[port].mask;
    return { written: this.written[port], high: this.levels[port], held };
  }

  /** Whether a watchdog trip to `level` would move a pin, now or when the card is back online. */
  wouldMove(output: Port | "volts", level: number | undefined, settings: CardSettings): boolean {
    const { connection, holds } = this.neighbours;
    // A trip ends a pulse even if the port's watchdog value is `hold`, which moves that line.
    const resting = overlaid(this.levels, holds.held).digital;
    if (output === "digital" && (this.digital.value.value ?? resting) !== resting) return true;
    if (output === "volts" && this.ramp.isRunning.value.value) return true;
    if (level === undefined) return false;
    // If a starting interlock holds the output, the trip changes the level that it gets afterwards.
    const levels = connection.isWorking ? this.levels : this.intended.atOpening(settings);
    const after = overlaid({ ...levels, [output]: level }, levelsOf(holds.all, "tripped"));
    if (output === "volts") {
      const { range } = settings.analogOutput;
      return outputCode(after.volts, range) !== outputCode(levels.volts, range);
    }
    if (output === "extended" && levels.extendedMode !== "output") return false;
    return after[output] !== levels[output];
  }

  /** Writes no output. If `initial: last` is no longer in use, it deletes the file. */
  async reconfigure(next: CardSettings): Promise<void> {
    const before = this.settings;
    this.settings = next;
    this.unlatched |= this.intended.reconfigure(next);
    const isForgotten = remembersOutputs(before) && !remembersOutputs(next);
    await Promise.all([
      this.ramp.reconfigure(next.analogOutput),
      isForgotten && this.neighbours.memory.save(undefined),
    ]);
  }

  /** Resolves once the file behind `initial: last` is up to date. */
  saved(): Promise<void> {
    return this.intended.record({});
  }

  async setHolds(next: readonly OutputHold[]): Promise<void> {
    const { connection, holds, watchdog } = this.neighbours;
    if (connection.health.value.status === "failed") watchdog.catchUp();
    const given = holds.replace(next);
    this.intended.takeHolds(next);
    await given;
    // Again, since a write or a watchdog trip from before the holds may have been reported
    // meanwhile.
    this.intended.takeHolds(next);
    if (connection.isWorking) holds.checkEdo(this.levels.extendedMode === "output");
  }

  async writeVolts(volts: number): Promise<void> {
    const { range } = this.settings.analogOutput;
    const [low, high] = OUTPUT_VOLTS[range];
    checkRange("The voltage", volts, low, high);
    await this.writeCode(outputCode(volts, range));
  }

  async writeCode(analogCode: number): Promise<void> {
    checkWhole("The code", analogCode, 0, MAX_OUTPUT_CODE);
    await this.write({ analogCode });
    await this.intended.record({ volts: this.voltsOf(analogCode) }, { analog: true });
  }

  async rampToCode(target: number): Promise<void> {
    checkWhole("The code", target, 0, MAX_OUTPUT_CODE);
    const { analogCode = target } = await this.unlessHeld(
      () => this.neighbours.holds.checkWrite({ analogCode: target }),
      (card) => card.rampAnalog(target, this.ramp.codesPerSecond),
    );
    await this.intended.record({ volts: this.voltsOf(analogCode) }, { analog: true });
  }

  async writeDigital(word: number, mask = ALL_DIGITAL): Promise<void> {
    const digital = checkedLines(word, mask, ALL_DIGITAL);
    this.written.digital |= mask;
    await this.write({ digital });
    await this.intended.record(
      { digital: merged(this.levels.digital, digital) },
      { digital: mask },
    );
  }

  async pulseDigital(word: number, mask: number, milliseconds: number): Promise<void> {
    const lines = checkedLines(word, mask, ALL_DIGITAL);
    checkPulseLength(milliseconds);
    this.written.digital |= mask;
    await this.unlessHeld(
      () => this.neighbours.holds.checkPulse(mask),
      (card) => card.pulseDigital(lines, milliseconds),
    );
    const digital = merged(this.levels.digital, { mask, value: ~word });
    await this.intended.record({ digital }, { digital: mask });
  }

  async writeExtended(word: number, mask = ALL_EXTENDED): Promise<void> {
    const extended = checkedLines(word, mask, ALL_EXTENDED);
    this.written.extended |= mask;
    await this.write({ extended });
    await this.intended.record(
      { extended: merged(this.levels.extended, extended) },
      { extended: mask },
    );
  }

  async setExtendedMode(extendedMode: EdoMode): Promise<void> {
    if (this.settings.multiplexers.boards > 0 && extendedMode !== "channel") {
      throw new Refusal(
        "invalidState",
        "EDO addresses the multiplexers, so it must stay in mode 3.",
      );
    }
    const { card } = this;
    // The card's latch keeps its levels in any mode, so only those that a reload changed are
    // written.
    const mask = extendedMode === "output" ? this.unlatched : 0;
    const extended = { mask, value: this.levels.extended & mask };
    this.unlatched &= ~mask;
    try {
      await this.write({ extended, edoMode: NATIVE_EDO_MODES[extendedMode] });
    } catch (error) {
      this.unlatched |= mask;
      throw error;
    }
    const saved = this.intended.record({ extendedMode });
    if (extendedMode === "input") this.showEdoInputs(await card.readInputs());
    await saved;
  }

  setUp(): Promise<void> {
    this.intended.beginDriving();
    this.neighbours.holds.checkEdo(this.levels.extendedMode === "output");
    return Promise.resolve();
  }

  handle(event: native.CardEvent): void {
    if (event.type === "inputs") this.showEdoInputs(event);
    if (event.type !== "outputs") return;
    if (event.cause === "ramp" && event.analogCode !== undefined) {
      this.intended.followRamp(this.voltsOf(event.analogCode), event.rampTarget === undefined);
    }
    this.show(event);
  }

  lost(time: Ticks): void {
    this.ramp.lost(time);
    for (const state of [this.analog, this.digital, this.extended, this.extendedMode]) {
      state.showBad(Quality.deviceFailure, time);
    }
  }

  private get levels(): Levels {
    return this.intended.levels;
  }

  /** No watchdog check is made here: only the card's thread knows the exact moment of a trip. */
  private get card(): native.NativeCard {
    return this.neighbours.connection.working();
  }

  private voltsOf(code: number): number {
    return outputVolts(code, this.settings.analogOutput.range);
  }

  private write(values: native.OutputValues): Promise<native.Outputs> {
    return this.unlessHeld(
      () => this.neighbours.holds.checkWrite(values),
      (card) => card.writeOutputs(values),
    );
  }

  /**
   * An interlock may trip while the command is queued. The card's thread then refuses the command
   * without naming the interlock, so `check` runs again for a better message.
   */
  private async unlessHeld(
    check: () => void,
    command: (card: native.NativeCard) => Promise<native.Outputs>,
  ): Promise<native.Outputs> {
    const { card } = this;
    check();
    try {
      return await command(card);
    } catch (error) {
      if (error instanceof Refusal && error.code === "invalidState") check();
      throw error;
    }
  }

  private show(outputs: native.Outputs): void {
    const { atNs, analogCode, digital, extended, edoMode } = outputs;
    const time = ticksAt(atNs);
    if (analogCode !== undefined) this.analog.show(analogCode, time);
    this.ramp.show(outputs, time);
    this.digital.show(digital, time);
    if (!this.neighbours.capabilities.extendedIo) return;
    const mode = EDO_MODES[edoMode - 1] ?? "input";
    this.extendedMode.show(mode, time);
    if (mode === "output") this.extended.show(extended, time);
    if (mode === "channel") this.extended.showBad(Quality.outOfService, time);
  }

  private showEdoInputs({
    edoPins,
    atNs,
    lostSinceNs,
  }: native.Inputs & Pick<native.InputsEvent, "lostSinceNs">): void {
    if (this.extendedMode.value.value !== "input") return;
    if (lostSinceNs !== undefined)
      this.extended.showBad(Quality.dataLost, ticksAt(lostSinceNs) + 1n);
    this.extended.show(edoPins, ticksAt(atNs));
  }
}
