import { Refusal } from "../../common/errors.js";
import { Quality } from "../../common/quality.js";
import { ticksAt, type Ticks } from "../../common/time.js";
import { EDO_MODES, OUTPUT_VOLTS } from "../../config/schema/card.js";
import type { CardSettings, EdoMode } from "../../config/schema/card.js";
import { inversionMask } from "../../signals/lines.js";
import type * as native from "../addon.js";
import type { Capabilities } from "../backends/capabilities.js";
import type { Outputs, Watchdog } from "../card.js";
import { checkRange, checkWhole } from "../checks.js";
import type { Connection, Subsystem } from "../connection.js";
import { ReadingState } from "../state.js";
import { MAX_OUTPUT_CODE, outputCode, outputVolts } from "./analog.js";
import type { LastOutputs, Levels } from "./last-outputs.js";
import {
  initialLevels,
  remembersOutputs,
  safeLevels,
  watchdogLevels,
  watchdogValueOf,
} from "./resting.js";

const ALL_DIGITAL = 0xffff;
const ALL_EXTENDED = 0xf;
const MAX_PULSE_MS = 3_600_000;
const NATIVE_EDO_MODES = { input: 1, output: 2, channel: 3 } as const;

export function checkPulseLength(milliseconds: number): void {
  checkRange("A pulse's length in ms", milliseconds, 1, MAX_PULSE_MS);
}

function merged(word: number, { mask, value }: native.Lines): number {
  return (word & ~mask) | (value & mask);
}

function checkedLines(word: number, mask: number, all: number): native.Lines {
  checkWhole("The word", word, 0, all);
  checkWhole("The mask", mask, 0, all);
  return { mask, value: word & mask };
}

/** A tripped watchdog must not keep anyone from switching off what it has left on. */
function offWhileTripped(port: CardSettings["digitalOutputs"], all: number): native.Lines {
  return { mask: watchdogValueOf(port) === "hold" ? all : 0, value: inversionMask(port.lines) };
}

interface Neighbours {
  readonly connection: Connection;
  readonly capabilities: Capabilities;
  readonly watchdog: Watchdog;
  readonly memory: LastOutputs;
}

/** The D/A converter and the DO and EDO lines. */
export class OutputPins implements Outputs, Subsystem {
  readonly analog = new ReadingState<number>();
  readonly digital = new ReadingState<number>();
  readonly extended: ReadingState<number>;
  readonly extendedMode: ReadingState<EdoMode>;

  /** What the outputs are meant to be. A line in mid-pulse counts as it will be afterwards. */
  private levels: Levels;
  /** From the first opening of the card until the stop. Until then the file stays as it was found. */
  private isRemembering = false;

  constructor(
    private readonly settings: CardSettings,
    private readonly neighbours: Neighbours,
  ) {
    this.extended = new ReadingState(neighbours.capabilities.extendedIo);
    this.extendedMode = new ReadingState(neighbours.capabilities.extendedIo);
    this.levels = initialLevels(settings, undefined);
    neighbours.watchdog.state.watch(({ tripped }) => {
      if (tripped) this.levels = { ...this.levels, ...watchdogLevels(settings) };
      this.rememberInBackground();
    });
  }

  async recall(): Promise<void> {
    const { memory } = this.neighbours;
    // A file from when `last` was in use would be out of date when it is used again.
    if (!remembersOutputs(this.settings)) return memory.save(undefined);
    this.levels = initialLevels(this.settings, await memory.loadIfWritable());
    if (memory.failure !== undefined) memory.saveInBackground(this.levels);
  }

  /** Call it once the card is closed, when the watchdog can no longer trip unseen. */
  async close(): Promise<void> {
    const { memory } = this.neighbours;
    if (this.isRemembering) memory.saveInBackground(this.levels);
    this.isRemembering = false;
    await memory.close();
  }

  /** What a card is given as it is opened. While the watchdog is tripped, `initial` does not apply. */
  prepareOpening(): Partial<native.OpenOptions> {
    const { settings, isTripped } = this;
    const { extendedMode } = this.levels;
    if (!isTripped) this.levels = { ...initialLevels(settings, this.levels), extendedMode };
    return {
      initial: this.toNative(this.levels),
      safe: this.toNative(safeLevels(settings)),
      watchdogValues: this.toNative(watchdogLevels(settings)),
      digitalOff: offWhileTripped(settings.digitalOutputs, ALL_DIGITAL),
      extendedOff: offWhileTripped(settings.extendedOutputs, ALL_EXTENDED),
      tripped: isTripped,
    };
  }

  async writeVolts(volts: number): Promise<void> {
    const { range } = this.settings.analogOutput;
    const [low, high] = OUTPUT_VOLTS[range];
    checkRange("The voltage", volts, low, high);
    await this.writeCode(outputCode(volts, range));
  }

  async writeCode(analogCode: number): Promise<void> {
    checkWhole("The code", analogCode, 0, MAX_OUTPUT_CODE);
    await this.card.writeOutputs({ analogCode });
    await this.intend({ volts: outputVolts(analogCode, this.settings.analogOutput.range) });
  }

  async writeDigital(word: number, mask = ALL_DIGITAL): Promise<void> {
    const digital = checkedLines(word, mask, ALL_DIGITAL);
    await this.card.writeOutputs({ digital });
    await this.intend({ digital: merged(this.levels.digital, digital) });
  }

  async pulseDigital(word: number, mask: number, milliseconds: number): Promise<void> {
    const lines = checkedLines(word, mask, ALL_DIGITAL);
    checkPulseLength(milliseconds);
    await this.card.pulseDigital(lines, milliseconds);
    await this.intend({ digital: merged(this.levels.digital, { mask, value: ~word }) });
  }

  async writeExtended(word: number, mask = ALL_EXTENDED): Promise<void> {
    const extended = checkedLines(word, mask, ALL_EXTENDED);
    await this.card.writeOutputs({ extended });
    await this.intend({ extended: merged(this.levels.extended, extended) });
  }

  async setExtendedMode(extendedMode: EdoMode): Promise<void> {
    if (this.settings.multiplexers.boards > 0 && extendedMode !== "channel") {
      throw new Refusal("invalidState", "EDO addresses the multiplexers, and so stays in mode 3.");
    }
    const { card } = this;
    // The card's latch has held its level since it was opened, whatever the mode.
    await card.writeOutputs({ edoMode: NATIVE_EDO_MODES[extendedMode] });
    const saved = this.intend({ extendedMode });
    if (extendedMode === "input") this.showEdoInputs(await card.readInputs());
    await saved;
  }

  setUp(): Promise<void> {
    this.isRemembering = remembersOutputs(this.settings);
    this.rememberInBackground();
    return Promise.resolve();
  }

  handle(event: native.CardEvent): void {
    if (event.type === "inputs") this.showEdoInputs(event);
    if (event.type === "outputs") this.show(event);
  }

  lost(time: Ticks): void {
    for (const state of [this.analog, this.digital, this.extended, this.extendedMode]) {
      state.showBad(Quality.deviceFailure, time);
    }
  }

  private get isTripped(): boolean {
    return this.neighbours.watchdog.state.value.tripped;
  }

  /** Its thread refuses what a tripped watchdog forbids, since only it knows the moment of a trip. */
  private get card(): native.NativeCard {
    return this.neighbours.connection.working();
  }

  /** Resolves once `initial: last` would find the present outputs. */
  private async intend(changes: Partial<Levels>): Promise<void> {
    this.levels = { ...this.levels, ...changes };
    if (this.isRemembering) await this.neighbours.memory.save(this.afterKill);
  }

  private rememberInBackground(): void {
    if (this.isRemembering) this.neighbours.memory.saveInBackground(this.afterKill);
  }

  /**
   * What the file holds while the server runs. The watchdog can trip while the event loop hangs,
   * and a kill may follow. So while it is on, this is what a trip leaves.
   */
  private get afterKill(): Levels {
    const isWatched = this.neighbours.watchdog.state.value.timeoutMs > 0;
    return { ...this.levels, ...(isWatched && watchdogLevels(this.settings)) };
  }

  private toNative({
    volts,
    digital,
    extended,
    extendedMode,
  }: Partial<Levels>): native.OutputValues {
    const values: native.OutputValues = {};
    if (volts !== undefined)
      values.analogCode = outputCode(volts, this.settings.analogOutput.range);
    if (digital !== undefined) values.digital = { mask: ALL_DIGITAL, value: digital };
    if (!this.neighbours.capabilities.extendedIo) return values;
    if (extended !== undefined) values.extended = { mask: ALL_EXTENDED, value: extended };
    if (extendedMode !== undefined) values.edoMode = NATIVE_EDO_MODES[extendedMode];
    return values;
  }

  private show({ atNs, analogCode, digital, extended, edoMode }: native.Outputs): void {
    const time = ticksAt(atNs);
    if (analogCode !== undefined) this.analog.show(analogCode, time);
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
