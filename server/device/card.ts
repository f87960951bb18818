// The card as the rest of the server sees it. `createCard` in create.ts makes one.
//
// Commands are carried out one at a time; those for the outputs do not wait behind the others. Each
// resolves once the card has acted, or throws a Refusal and leaves the card as it was.
// Levels and volts are those of the pins.
import type { SystemEvent } from "../common/events.js";
import type { Reading } from "../common/reading.js";
import type { CodeBlock } from "../common/samples.js";
import type { SaveStatus } from "../common/state-file.js";
import type { Ticks } from "../common/time.js";
import type { Topic } from "../common/topic.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { AcquisitionSettings, CaptureSettings } from "../config/schema/acquisition.js";
import type { CardSettings, EdoMode } from "../config/schema/card.js";
import type { Capabilities } from "./backends/capabilities.js";
import type { Simulator } from "./backends/simulator/simulator.js";
import type { ReadonlyState } from "./state.js";

export interface Card {
  readonly name: string;
  /** The settings of the start or the last `reconfigure`. Clients may have written other values. */
  readonly settings: CardSettings;
  /** 16, or more with multiplexers. */
  readonly inputCount: number;
  readonly bits: 12 | 16;
  readonly capabilities: Capabilities;
  readonly health: ReadonlyState<Health>;
  /** True if restarting the server would disturb the outputs again, by reopening the card. */
  readonly mindsRestarts: boolean;
  /** True from just before events are delivered over a second late, until they are timely again. */
  readonly isBacklogged: ReadonlyState<boolean>;
  /** The greatest possible age of a line or output change that has not been reported yet. */
  lagMs(): number;
  /**
   * Overruns, clock jumps, failure and recovery, edges, captures and watchdog trips. Not logged.
   */
  readonly events: Topic<SystemEvent>;

  readonly acquisition: Acquisition;
  readonly digitalInputs: DigitalInputs;
  readonly outputs: Outputs;
  /** The status of the file that stores the outputs for `initial: last`. */
  readonly savedOutputs: SaveStatus;
  readonly watchdog: Watchdog;
  readonly counters: Counters;
  readonly interrupts: Interrupts;
  readonly capture: Capturing;
  /** The pins and faults of a simulated card. */
  readonly simulator: Simulator | undefined;

  /** One sentence for the log, so that nobody takes a simulated card for a real one. */
  describe(): string;
  /**
   * Sets the initial outputs and starts what the settings ask for; subscribe first. A card that
   * cannot be opened is no error here: `health` says why, and it is tried again until `close`.
   */
  open(): Promise<void>;
  /**
   * Why the running card cannot accept these settings, by keys within the card. Changes nothing.
   * `pauseMs` is how long the server will answer no client while it applies them.
   */
  problemsWith(next: CardSettings, pauseMs?: number): Problem[];
  /**
   * Applies settings that passed `problemsWith`, and that keep the card's identity and wiring. It
   * moves no output, and never refuses: a card that is offline gets them when it is back online.
   */
  reconfigure(next: CardSettings): Promise<void>;
  /**
   * Delivers the last samples and their gaps, sets the safe outputs and releases the card. False if
   * the card fails meanwhile. A card that was already offline gives true.
   */
  close(): Promise<boolean>;
  /** Sets the safe outputs before it returns, and never throws. For a process about to exit. */
  makeSafe(): void;
}

export type Health =
  | { readonly status: "closed" }
  | {
      readonly status: "working";
      readonly since: Ticks;
      /** The PCI revision ID, where the back end knows it. */
      readonly revision: number | undefined;
    }
  | { readonly status: "failed"; readonly since: Ticks; readonly reason: string };

export interface Acquisition {
  readonly state: ReadonlyState<AcquisitionState>;
  readonly totals: ReadonlyState<Totals>;
  /** One array for each drain, in scan order, at least every live interval while samples come. */
  readonly blocks: Topic<readonly CodeBlock[]>;
  /** Where unbroken runs of samples begin and end. In order with `blocks`. */
  readonly runs: Topic<RunStart | RunEnd>;

  /** Does nothing if it is running. */
  start(): Promise<void>;
  stop(): Promise<void>;
  /** Begins a new run, whether or not one is going on. */
  restart(): Promise<void>;
  /** Takes effect at once, restarting a run if there is one. Also checks each value's range. */
  change(changes: Partial<Setup>): Promise<void>;
  /**
   * One reading. While running it is that input's next sample, and an input outside the scan is
   * refused; while stopped it is a conversion of its own, which does not appear in `blocks`.
   */
  readOnce(input: number): Promise<SingleReading>;
}

export type Setup = Omit<
  AcquisitionSettings,
  "autoStart" | "liveIntervalMs" | "externalTimeoutMs"
> & { gain: number };

export interface AcquisitionState extends Readonly<Setup> {
  /** Started, and neither stopped nor finished. It stays so while the card is offline. */
  readonly running: boolean;
  /**
   * Calculated from the divisors, or measured under the other clocks. With the external clock it is
   * 0 until it has been measured.
   */
  readonly actualScanRateHz: number;
}

export interface Totals {
  readonly samplesAcquired: number;
  /** Samples lost in overruns. */
  readonly samplesLost: number;
  readonly overruns: number;
  /** Whole scans since the latest start or restart. */
  readonly scansDone: number;
  /** The longest time between two reads of the FIFO while the card was converting. */
  readonly longestDrainGapMs: number;
}

/** From `time` on these inputs are being converted, and no others. */
export interface RunStart {
  readonly kind: "start";
  readonly time: Ticks;
  readonly inputs: readonly number[];
}

/** Nothing is being converted. After an overrun or a restart, a RunStart follows. */
export interface RunEnd {
  readonly kind: "end";
  readonly reason: "overrun" | "stop" | "finished" | "restart" | "failure";
  readonly time: Ticks;
  /** For each input that had samples in the run, the time of the first one missed. */
  readonly gaps: readonly { readonly input: number; readonly time: Ticks }[];
}

export interface SingleReading {
  readonly input: number;
  readonly code: number;
  readonly volts: number;
  readonly gain: number;
  readonly time: Ticks;
}

/** A word of pins with the time at which it changed. Bad while the card is offline or lacks them. */
export type Pins = ReadonlyState<Reading<number>>;

export interface DigitalInputs {
  readonly di: Pins;
  readonly edi: Pins;
  /** Reads the pins now, and resolves once that reading and all earlier changes are published. */
  refresh(): Promise<void>;
}

/** What an interlock asks of one card's outputs. */
export interface OutputHold {
  /** The interlock's tag. */
  readonly by: string;
  /**
   * tripped: it holds the outputs. starting: it holds them until its condition is first evaluated.
   * armed: it holds nothing now, but would hold these outputs after a trip.
   */
  readonly state: "tripped" | "starting" | "armed";
  /** For messages: what the interlock calls each output, such as `XY-130` for `DO.00`. */
  readonly names?: ReadonlyMap<string, string>;
  /** At the pin. */
  readonly volts?: number;
  /** Pin levels, after inversion. Mask 0 if it names none. */
  readonly digital: { readonly mask: number; readonly value: number };
  readonly extended: { readonly mask: number; readonly value: number };
}

export interface Ramp {
  /** The D/A code that the ramp leads to, or the present one if none is running. */
  readonly target: Pins;
  readonly isRunning: ReadonlyState<Reading<boolean>>;
  /** In the analog output's own unit per second. At 0, the output jumps to a target at once. */
  readonly rate: ReadonlyState<number>;
  /** It also applies to a running ramp, and needs no working card. */
  setRate(rate: number): Promise<void>;
}

export interface Outputs {
  /** The D/A code. outputs/analog.ts converts between it and volts. */
  readonly analog: Pins;
  readonly digital: Pins;
  /** The EDO pins: what drives them from outside in mode `input`, and Bad in mode `channel`. */
  readonly extended: Pins;
  readonly extendedMode: ReadonlyState<Reading<EdoMode>>;
  readonly ramp: Ramp;

  writeVolts(volts: number): Promise<void>;
  writeCode(code: number): Promise<void>;
  /** Refused as `writeCode` is. Resolves once the ramp has begun. */
  rampToCode(code: number): Promise<void>;
  /** Changes only the bits in `mask`, and ends any pulse on them. */
  writeDigital(word: number, mask?: number): Promise<void>;
  /** Sets the bits in `mask` as in `word` now, and to the opposite after the time given. */
  pulseDigital(word: number, mask: number, milliseconds: number): Promise<void>;
  writeExtended(word: number, mask?: number): Promise<void>;
  setExtendedMode(mode: EdoMode): Promise<void>;
  /**
   * Replaces all holds of this card. It never refuses or rejects for an absent card: it may be
   * called before `open`, while the card is opening or offline, and after `close`.
   */
  setHolds(holds: readonly OutputHold[]): Promise<void>;
}

export interface WatchdogState {
  /** 0 when it is off. */
  readonly timeoutMs: number;
  /** Until the next heartbeat, the only write allowed is turning off a line of a `hold` port. */
  readonly tripped: boolean;
}

export interface Watchdog {
  readonly state: ReadonlyState<WatchdogState>;
  heartbeat(): Promise<void>;
  setTimeout(milliseconds: number): Promise<void>;
}

export interface CounterSetup {
  readonly mode: number;
  /** In the chip's form: 0 stands for 65,536, or for 10,000 in BCD. */
  readonly reload: number;
  readonly bcd: boolean;
}

export interface CounterState extends CounterSetup {
  /** It has been given a count, by a client or by the acquisition or capture that uses it. */
  readonly running: boolean;
  readonly heldBy: "acquisition" | "capture" | null;
}

export interface CounterReading {
  readonly count: number;
  /** The reload value has entered the counter, which takes a clock pulse. */
  readonly loaded: boolean;
  readonly output: boolean;
}

export interface Counter {
  readonly state: ReadonlyState<CounterState>;
  /** Refreshed after each command, and four times a second. */
  readonly reading: ReadonlyState<Reading<CounterReading>>;
  /** Programs the counter and starts it. What is not given stays as it was. */
  program(setup: Partial<CounterSetup>): Promise<void>;
  stop(): Promise<void>;
  /** By the read-back command. */
  read(): Promise<CounterReading>;
  /** The count alone, by the latch command. */
  latch(): Promise<number>;
}

export type Counters = readonly [Counter, Counter, Counter];

export const INT1_SOURCES = ["endOfConversion", "halfFull"] as const;
export const INT2_SOURCES = ["pacer", "external", "preTrigger"] as const;
export const FIFO_LEVELS = ["empty", "some", "halfFull", "full"] as const;

/** What the card's registers show. */
export interface Registers {
  readonly int1Source: (typeof INT1_SOURCES)[number];
  readonly int2Source: (typeof INT2_SOURCES)[number];
  /** Both are undefined where the bridge cannot be read. */
  readonly int1Active: boolean | undefined;
  readonly int2Active: boolean | undefined;
  readonly triggered: boolean;
  readonly scanPosition: number;
  readonly fifo: (typeof FIFO_LEVELS)[number];
}

export interface Interrupts {
  /** Refreshed after each command, and four times a second. */
  readonly registers: ReadonlyState<Reading<Registers>>;
  readonly edges: ReadonlyState<{ readonly raiseEvents: boolean; readonly count: number }>;
  selectSources(sources: Partial<Pick<Registers, "int1Source" | "int2Source">>): Promise<void>;
  clear(): Promise<void>;
  raiseEdgeEvents(isOn: boolean): Promise<void>;
}

export interface Threshold {
  readonly value: number;
  readonly edge: CaptureSettings["edge"];
}

/** The trigger level in volts and scaled. The form that is calculated may be undefined. */
export interface TriggerLevel {
  readonly input: number;
  /** In volts. */
  readonly atPin: Threshold | undefined;
  readonly scaled: Threshold | undefined;
  readonly unit: string;
  /** It was given in the input's unit. */
  readonly isScaled: boolean;
}

/** A finished capture: for each input, exactly `scansBefore + scansAfter` samples. */
export interface Capture {
  /** Counts from 1 since the server started. */
  readonly number: number;
  readonly mode: CaptureSettings["mode"];
  readonly triggerTime: Ticks;
  /** For a level capture: the level at the time of the trigger. */
  readonly level: TriggerLevel | undefined;
  /** A client triggered it, and not the signal. */
  readonly isManual: boolean;
  readonly scansBefore: number;
  readonly scansAfter: number;
  /** One block for each input, in scan order. */
  readonly blocks: readonly CodeBlock[];
}

export interface Capturing {
  readonly state: ReadonlyState<CaptureSettings>;
  /** Armed, and the scans before the trigger are recorded, so a trigger now would count. */
  readonly ready: ReadonlyState<boolean>;
  readonly level: ReadonlyState<TriggerLevel>;
  readonly finished: Topic<Capture>;
  /** An armed capture begins again with the new values. Also checks each value's range. */
  change(changes: Partial<Omit<CaptureSettings, "armed">>): Promise<void>;
  arm(): Promise<void>;
  disarm(): Promise<void>;
  /** Triggers a level capture that is ready, whatever its input does. */
  triggerNow(): Promise<void>;
  /** Supplies each input's measured cold junction, in °C, to convert a scaled level to volts. */
  useJunctions(junctionOf: (input: number) => number): void;
}
