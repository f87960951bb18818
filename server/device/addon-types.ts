// What the native layer offers. Times named `...Ns` of type bigint are CLOCK_MONOTONIC readings
// (see ticksAt), or the simulator's own time where a test steps it by hand.

declare const cardSource: unique symbol;
/** Says how to reach a card. The simulator and the back ends make them. It can be opened again. */
export interface CardSource {
  readonly [cardSource]: true;
}

export type SampleClock = "pacer" | "software" | "external";
export type Transfer =
  "auto" | "polling" | "halfFullPolling" | "eocInterrupt" | "halfFullInterrupt";
/** 1 input, 2 output, 3 the address of an external multiplexer. */
export type EdoMode = 1 | 2 | 3;

export interface Capabilities {
  backend: string;
  /** The PCI revision ID, where the back end knows it. */
  revision?: number;
  clocks: SampleClock[];
  transfers: Transfer[];
  /** EDO, and so external multiplexers. */
  extendedIo: boolean;
  counters: boolean;
  /** The signal on CN3 pin 12. */
  triggers: boolean;
  /** A guess from the revision, unless `supportsPostTrigger` was given. */
  postTrigger: boolean;
  /** The interrupt sources and `readRegisters`. */
  interruptControl: boolean;
  /** False where the interrupt transfers are served by polling the bridge's latches. */
  realInterrupts: boolean;
}

/** The lines whose bit is set in `mask` take their bit of `value`. */
export interface Lines {
  mask: number;
  value: number;
}

/** Values for the outputs. What is left out, or outside a mask, stays as it is. */
export interface OutputValues {
  analogCode?: number;
  /** The card cannot read DO back, so lines outside the first mask after opening go low. */
  digital?: Lines;
  /** Written before `edoMode`, in any mode, so that the pins never show an older value. */
  extended?: Lines;
  edoMode?: EdoMode;
}

/** The outputs as last written, and when the card had them. */
export interface Outputs {
  atNs: bigint;
  /** Absent until written. */
  analogCode?: number;
  /** The code that a running ramp leads to. */
  rampTarget?: number;
  digital: number;
  extended: number;
  edoMode: EdoMode;
}

export interface Inputs {
  atNs: bigint;
  digital: number;
  /** EDI3-0; 0 where the back end cannot read them. */
  extended: number;
  /** The levels on the EDO pins, whoever drives them; 0 in mode 3, where they keep changing. */
  edoPins: number;
}

/** The values that the card's thread writes by itself, at a stop or a watchdog trip. */
export interface Fallbacks {
  /** Written by `close`, `makeSafe`, and when the process exits. */
  safe?: OutputValues;
  /** Written when the watchdog trips. Default: the safe values. */
  watchdogValues?: OutputValues;
  /** While the watchdog is tripped, these lines may still be written, but only to these levels. */
  digitalOff?: Lines;
  extendedOff?: Lines;
}

/** The values at which interlocks hold outputs. Only `close` and `makeSafe` override them. */
export interface Holds {
  /** These outputs stay at their values when the hold ends. */
  tripped?: OutputValues;
  /** When this hold ends, these outputs get the values that they would have had without it. */
  starting?: OutputValues;
  /** An interlock uses an EDO line, so EDO must stay in mode 2. */
  namesEdo?: boolean;
}

/** A card that is being opened. */
export interface Opening {
  /** Replaces `holds` of the options, unless the initial outputs have been written already. */
  amendHolds(holds: Holds): void;
}

export interface OpenOptions extends Fallbacks {
  model: "HR" | "DG";
  /** Written first thing. The bridge is never reset. */
  initial?: OutputValues;
  holds?: Holds;
  /** The watchdog had tripped before the card was opened. */
  tripped?: boolean;
  /** How often DI, EDI, the external pin and the card's presence are polled. Default 1. */
  pollIntervalMs?: number;
  /** Overrides the guess from the PCI revision. */
  supportsPostTrigger?: boolean | undefined;
  /** SCHED_FIFO priority for the card's thread, 1 to 99. Default: ordinary scheduling. */
  realTimePriority?: number;
  /** Keeps the ring in RAM. */
  lockMemory?: boolean;
  /** Default 3,000,000, which is 30 s at full rate. */
  ringSamples?: number;
}

export interface RunSettings {
  clock: SampleClock;
  /** Default "auto". */
  transfer?: Transfer;
  /** 1, 2, 4, 8 or 16. */
  gain: number;
  lastInput: number;
  /** Inputs 0 to `lastInput` in turn; otherwise `lastInput` alone. */
  autoScan: boolean;
  /** Pacer clock: 2 MHz over their product. Each 2 to 65535, product 20 or more, smaller first. */
  divisors?: readonly [number, number];
  /** Software clock: time between conversions, 100 µs or more. A late PC does not catch up. */
  softwarePeriodNs?: number;
  /** External clock: the time expected between conversions. It only sizes the ring of `dask`. */
  externalPeriodNs?: number;
  /** Inputs up to 255, each addressed in software. Needs the software clock and EDO mode 3. */
  multiplexed?: boolean;
  /** After addressing such an input: 100 (the default) to 100,000, and less than the period. */
  settlingUs?: number;
  /** The run finishes after so many scans. Default: it goes on. Not with a pre-trigger. */
  scans?: number;
  /** The signal on CN3 pin 12 ends the run ("pre") or begins it ("post"). Not software-clocked. */
  trigger?: "none" | "pre" | "post";
  /** Pre-trigger: conversions (not scans) after the signal, 1 to 65535. */
  conversionsAfterTrigger?: number;
  /** The longest that a sample is held before it is sent in a block. Default 20. */
  deliveryIntervalMs?: number;
}

export interface Started {
  /** Counts from 1 for each opened card. The run's events carry it. */
  run: number;
  /** The mode that "auto" chose. The software clock reads each conversion at once, so it polls. */
  transfer: Transfer;
}

/** Something happened within `uncertaintyNs` either side of `atNs`. */
export interface Observation {
  atNs: bigint;
  uncertaintyNs: number;
}

/**
 * An unbroken series of conversions begins, at the first input of the scan. Sent at the start of a
 * run and after each overrun; in a post-trigger run, once the signal has come.
 */
export interface SegmentEvent {
  type: "segment";
  run: number;
  /** The time of conversion 0, possibly in the future. With no period, when the card started. */
  start: Observation;
  /**
   * The time between conversions, by the card's crystal. 0 with the software and external clocks.
   */
  periodNs: number;
}

/** Conversions in order. A block may begin and end in mid-scan. */
export interface BlockEvent {
  type: "block";
  run: number;
  /** The number of `codes[0]` within the segment. In a scan, index % inputs is the input. */
  firstIndex: number;
  /** -32768 to 32767 on an HR, -2048 to 2047 on a DG. The receiver owns the array. */
  codes: Int16Array;
  /** With no period, spread the block's conversions evenly from `first` to `last`. */
  first: Observation;
  /** With a period, steer the sample clock by this, allowing for its uncertainty. */
  last: Observation;
  /** The longest time between two reads of the FIFO in this run. */
  longestDrainGapNs: number;
}

/** Conversions were lost after the last block. A segment follows, or the run's end. */
export interface OverrunEvent {
  type: "overrun";
  run: number;
  /** "order": a DG's word carried the wrong channel. */
  cause: "fifo" | "ring" | "order";
  /** When the first lost conversion was due. */
  atNs: bigint;
  /** How many conversions were due until the run resumed; an estimate with the external clock. */
  lost: number;
}

export interface TriggeredEvent {
  type: "triggered";
  run: number;
  /** When TRGEVENT was seen. The run's conversions give a more exact time. */
  atNs: bigint;
}

/** The last event of every run. An overrun after its trigger signal ends a triggered run. */
export interface EndedEvent {
  type: "ended";
  run: number;
  reason: "finished" | "stopped" | "overrun" | "failed";
  atNs: bigint;
  /** The number of conversions in the last segment. */
  conversions: number;
  /** Of a finished run with a trigger: the index of the first conversion after the signal. */
  triggerIndex?: number;
}

/** Sent once on opening, then at each change. */
export interface InputsEvent extends Inputs {
  type: "inputs";
  /** Changes after this time are unknown: the process was frozen, or its loop stalled for minutes. */
  lostSinceNs?: bigint;
}

/** Sent for every write of the outputs, whatever caused it, and as a ramp begins or ends. */
export interface OutputsEvent extends Outputs {
  type: "outputs";
  cause: "initial" | "write" | "pulseEnd" | "watchdog" | "safe" | "hold" | "ramp";
}

export type CardEvent =
  | SegmentEvent
  | BlockEvent
  | OverrunEvent
  | TriggeredEvent
  | EndedEvent
  | InputsEvent
  | OutputsEvent
  /** ExtTrg fell, once or more, since the poll before. */
  | { type: "edge"; atNs: bigint }
  /** Every later command is refused with deviceFailure. Close the card and open it again. */
  | { type: "failed"; atNs: bigint; message: string };

export interface CounterProgram {
  /** 0 to 5. */
  mode: number;
  /** A plain number, also in BCD. 0 stands for 65536, or 10000 in BCD. */
  count: number;
  bcd?: boolean;
}

export interface CounterState extends Required<CounterProgram> {
  output: boolean;
  /** The count written has not been loaded yet, so `count` is stale. */
  nullCount: boolean;
}

export interface InterruptSources {
  int1: "endOfConversion" | "halfFull";
  int2: "pacer" | "external" | "preTrigger";
}

export interface InterruptStatus {
  sources: InterruptSources;
  /**
   * Raised since `clearInterrupts`, even if the driver has served it since. Both are absent where
   * the bridge cannot be read.
   */
  int1?: boolean;
  int2?: boolean;
}

export interface RegisterSnapshot {
  channel: number;
  scanPosition: number;
  gain: number;
  fifoEmpty: boolean;
  fifoHalfFull: boolean;
  fifoFull: boolean;
  busy: boolean;
  clock: SampleClock;
  autoScan: boolean;
  preTrigger: boolean;
  triggerEvent: boolean;
  sources: InterruptSources;
}

export type SingleReading = { input: number; gain: number } & Pick<
  RunSettings,
  "multiplexed" | "settlingUs"
>;

/**
 * Commands run on the card's thread, in the order given. A command's promise settles after the
 * events that came before the command ended, and its caller resumes before any later event. A
 * refused command rejects with a Refusal and has changed nothing. A command for the outputs or the
 * watchdog may overtake a slow start, stop or reading.
 */
export interface CardCommands {
  /** Replaces the run in progress, if any; a refusal leaves that one running. */
  start(settings: RunSettings): Promise<Started>;
  /** Delivers what has been converted, then ends the run. Does nothing outside one. */
  stop(): Promise<void>;
  /** Changes `deliveryIntervalMs` of the run in progress, if any, without a break. */
  setDeliveryInterval(intervalMs: number): Promise<void>;
  /** One software-triggered conversion. Refused during a run. */
  readOnce(reading: SingleReading): Promise<{ code: number; atNs: bigint }>;

  readInputs(): Promise<Inputs>;
  setPollInterval(intervalMs: number): Promise<void>;
  /**
   * `extended` is refused unless EDO is in mode 2, or this write sets mode 2. Leaving mode 3 is
   * refused during a multiplexed run. Writing a DO line cancels the end of its pulse.
   */
  writeOutputs(values: OutputValues): Promise<Outputs>;
  /** Writes DO lines now, and their opposite after the time. Resolves at the first edge. */
  pulseDigital(lines: Lines, durationMs: number): Promise<Outputs>;
  /**
   * Ramps the D/A to the code (at once if the rate is 0). It is refused whenever a write would be.
   * A write of the D/A, a hold on it, a trip of the watchdog and the safe values each end the ramp.
   */
  rampAnalog(code: number, codesPerSecond: number): Promise<Outputs>;
  /** Changes the rate of the running ramp, if any. At 0 the output jumps to its target. */
  setRampRate(codesPerSecond: number): Promise<void>;
  /** Leaves the D/A where it is. */
  endRamp(): Promise<void>;
  setSafeOutputs(values: OutputValues): Promise<void>;
  /**
   * Replaces all fallbacks in one step. It writes no output, and neither begins nor ends a trip.
   */
  setFallbacks(fallbacks: Fallbacks): Promise<void>;
  /**
   * Replaces all holds, ahead of the commands that wait, and writes the outputs that have to move.
   * A write that would move a held output is refused.
   */
  setHolds(holds: Holds): Promise<void>;
  /**
   * Trips the watchdog, unless called again within the time. 0 turns it off. A trip shows
   * as an "outputs" event, and writes are then refused until the next call.
   */
  feedWatchdog(timeoutMs: number): Promise<void>;
  /**
   * Like `feedWatchdog`, but not a heartbeat: it cancels no trip, not even one that is just due.
   */
  retimeWatchdog(leftMs: number): Promise<void>;

  /** Loads and so starts a counter. Refused, like `stopCounter`, while the run holds it. */
  programCounter(counter: number, program: CounterProgram): Promise<void>;
  /** By the read-back command. */
  readCounter(counter: number): Promise<CounterState>;
  /** The count alone, by the latch command. */
  latchCounter(counter: number): Promise<number>;
  /** Resolves with the counter's state just before the stop. */
  stopCounter(counter: number): Promise<CounterState>;

  /** Refused if an interrupt transfer needs INT1's source, or edge events need INT2's. */
  setInterruptSources(sources: InterruptSources): Promise<void>;
  readInterrupts(): Promise<InterruptStatus>;
  clearInterrupts(): Promise<void>;
  /** Turns "edge" events on, which sets INT2 to the external pin, or off. */
  watchExternalEdges(watch: boolean): Promise<void>;
  readRegisters(): Promise<RegisterSnapshot>;
}

export interface Opened {
  capabilities: Capabilities;
  /** Sentences for the log, about features that the card or its thread could not get. */
  warnings: string[];
}

/** An open card. It keeps the process alive until it is closed. */
export interface NativeCard extends CardCommands, Readonly<Opened> {
  /**
   * Synchronous, for a process that is going down: writes the safe outputs ahead of any waiting
   * command, and refuses output writes from then on. False if the card could not confirm in 2 s.
   */
  makeSafe(): boolean;
  /** Ends the run, writes the safe outputs and releases the card. Never rejects; may be repeated. */
  close(): Promise<void>;
}
