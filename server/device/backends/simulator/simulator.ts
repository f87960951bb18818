import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { Refusal, UserError } from "../../../common/errors.js";
import {
  MAX_EXTERNAL_CLOCK_HZ,
  MAX_PIN_VOLTS,
  TRIMMERS,
  type SignalSettings,
  type SimulatorSettings,
  type Trimmer,
} from "../../../config/schema/simulator.js";
import { loadAddon } from "../../../common/addon.js";
import type { CardSource } from "../../addon.js";
import { State } from "../../state.js";
import { checkRange } from "../../checks.js";
import {
  nativeSignal,
  type Meter,
  type NativeSimulator,
  type SimulatorPart,
  type Wiring,
} from "./native.js";

/** The card that is simulated. */
export interface SimulatedCard {
  readonly model: "HR" | "DG";
  /** Jumper JP1. Default bipolar. */
  readonly outputRange?: "bipolar" | "unipolar";
  /** Default 16; more means that multiplexer boards are fitted. */
  readonly inputs?: number;
  /** For tests: time passes only through `step` and `stall`. */
  readonly manualTime?: boolean;
  /** For tests: false gives a bus without interrupts, as back end `pci` has. */
  readonly interrupts?: boolean;
}

/** A simulated card with its pins and faults. It keeps its state while the card is closed. */
export class Simulator {
  /** Pass this to `openCard`. */
  readonly source: CardSource;
  readonly inputs: number;
  readonly hasManualTime: boolean;
  readonly externalClockHz = new State(0);
  private readonly native: NativeSimulator;
  private readonly turns: Record<Trimmer, number>;
  private wiring: Wiring;

  constructor(
    card: SimulatedCard,
    public settings: SimulatorSettings,
  ) {
    this.inputs = card.inputs ?? 16;
    this.hasManualTime = card.manualTime ?? false;
    this.native = new (loadAddon<SimulatorPart>().Simulator)({
      bits: card.model === "HR" ? 16 : 12,
      revision: settings.revision,
      unipolarOutput: card.outputRange === "unipolar",
      inputs: this.inputs,
      clockErrorPpm: settings.faults.clockErrorPpm,
      hasPostTrigger: settings.hasPostTrigger,
      unreadableBridge: settings.faults.unreadableBridge,
      accessTimeUs: settings.accessTimeUs,
      timing: card.manualTime ? "manual" : settings.timing,
    });
    this.source = this.native.source(card.interrupts ?? true);
    this.wiring = { digitalInputs: 0, extendedInputs: 0, edoInputs: 0, ...wiringOf(settings) };
    this.native.setWiring(this.wiring);
    for (let input = 0; input < this.inputs; input++) {
      const signal = signalOf(settings, input);
      if (signal !== QUIET) this.setSignal(input, signal);
      this.native.setDead(input, settings.faults.deadInputs.includes(input));
    }
    this.turns = { ...settings.trimmers };
    for (const trimmer of TRIMMERS) this.turnTrimmer(trimmer, 0);
    this.setExternalClock(settings.externalClockHz);
  }

  /** Applies only what has changed. Returns a message for each input that kept its old signal. */
  reconfigure(next: SimulatorSettings): string[] {
    const before = this.settings;
    this.settings = next;
    this.rewire(wiringOf(next));
    for (const trimmer of TRIMMERS) {
      this.turnTrimmer(trimmer, next.trimmers[trimmer] - before.trimmers[trimmer]);
    }
    const { externalClockHz } = next;
    if (externalClockHz !== before.externalClockHz) this.setExternalClock(externalClockHz);
    const failures: string[] = [];
    for (let input = 0; input < this.inputs; input++) {
      this.native.setDead(input, next.faults.deadInputs.includes(input));
      const signal = signalOf(next, input);
      try {
        if (!isDeepStrictEqual(signal, signalOf(before, input))) this.setSignal(input, signal);
      } catch (error) {
        // The file of a replay may have changed since the settings were checked.
        if (!(error instanceof UserError)) throw error;
        failures.push(`Input ${input} keeps its old signal. ${error.message}`);
      }
    }
    return failures;
  }

  /** Rewires an input. A counter starts again from 0. */
  setSignal(input: number, signal: SignalSettings): void {
    requireWithin("The input", input, 0, this.inputs - 1);
    this.native.setSignal(input, nativeSignal(signal));
  }

  /** Holds a pin at a voltage. NaN returns it to its signal. */
  hold(input: number, volts: number): void {
    requireWithin("The input", input, 0, this.inputs - 1);
    if (!Number.isNaN(volts)) requireWithin("The voltage", volts, -MAX_PIN_VOLTS, MAX_PIN_VOLTS);
    this.native.hold(input, volts);
  }

  setDigitalInputs(word: number): void {
    this.requireNoLoopback();
    this.rewire({ digitalInputs: requireWithin("The DI word", word, 0, 0xffff) });
  }

  setExtendedInputs(word: number): void {
    this.requireNoLoopback();
    this.rewire({ extendedInputs: requireWithin("The EDI word", word, 0, 0xf) });
  }

  /** Drives the EDO pins from outside. It shows only while they are inputs. */
  setEdoInputs(word: number): void {
    this.rewire({ edoInputs: requireWithin("The EDO word", word, 0, 0xf) });
  }

  /** One falling edge on CN3 pin 12, the pre- and post-trigger. */
  pulseTrigger(): void {
    this.native.pulseTrigger();
  }

  /** One falling edge on CN3 pin 16, the external clock. */
  pulseExternal(): void {
    this.native.pulseExternal();
  }

  /** A steady clock on CN3 pin 16; 0 stops it. */
  setExternalClock(hertz: number): void {
    requireWithin("The clock's rate in Hz", hertz, 0, MAX_EXTERNAL_CLOCK_HZ);
    this.native.setExternalClock(hertz);
    this.externalClockHz.set(hertz);
  }

  /** Overflows the FIFO at the run's next pacer tick or external edge. */
  overrun(): void {
    this.native.overrun();
  }

  /** The card comes back as at power-on, with its outputs undefined. */
  setUnplugged(unplugged: boolean): void {
    this.native.setUnplugged(unplugged);
  }

  /** Turns a trimmer clockwise, which raises what it adjusts. */
  turnTrimmer(trimmer: Trimmer, turns: number): void {
    this.turns[trimmer] += turns;
    this.native.setTrimmer(TRIMMERS.indexOf(trimmer) + 1, this.turns[trimmer]);
  }

  meter(): Meter {
    return this.native.meter();
  }

  /** How often the driver has misused the card, by kind. Empty if it never has. */
  misuse(): Readonly<Record<string, number>> {
    return this.native.misuse();
  }

  /**
   * Manual time: advances the clock with the driver keeping up, and resolves once the driver is
   * waiting again. Its events may still be on their way; a command sent now settles after them.
   */
  async step(milliseconds: number): Promise<void> {
    this.native.allow(milliseconds);
    while (!this.native.idle()) await sleep(1);
  }

  /** Manual time: jumps ahead, as if the card's thread had not run for that long. */
  async stall(milliseconds: number): Promise<void> {
    this.native.advance(milliseconds);
    await this.step(0);
  }

  private rewire(changes: Partial<Wiring>): void {
    this.wiring = { ...this.wiring, ...changes };
    this.native.setWiring(this.wiring);
  }

  private requireNoLoopback(): void {
    if (!this.wiring.loopback) return;
    throw new Refusal("invalidState", "With simulator.loopback, the outputs drive these pins.");
  }
}

const FROM_OUTPUT: SignalSettings = { kind: "analogOutput", noiseVolts: 0 };
const QUIET: SignalSettings = { kind: "dc", volts: 0, noiseVolts: 0 };

function signalOf(settings: SimulatorSettings, input: number): SignalSettings {
  return settings.signals[input] ?? (settings.loopback ? FROM_OUTPUT : QUIET);
}

function wiringOf({ loopback, faults }: SimulatorSettings) {
  const { stuckHigh, stuckLow, deadInterrupt } = faults;
  return { loopback, stuckHigh: maskOf(stuckHigh), stuckLow: maskOf(stuckLow), deadInterrupt };
}

function maskOf(lines: readonly number[]): number {
  return lines.reduce((mask, line) => mask | (1 << line), 0);
}

function requireWithin(what: string, value: number, least: number, most: number): number {
  checkRange(what, value, least, most);
  return value;
}
