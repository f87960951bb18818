import type { Bench, Measurement } from "./bench.js";
import type { TrimResult } from "./calibration-record.js";
import {
  inputSteps,
  isInTolerance,
  outputSteps,
  type Hookup,
  type TrimStep,
} from "./trim-steps.js";

export type Decision = "accept" | "skip" | "quit";

/** The person with the screwdriver. */
export interface Technician {
  /** Asks for AI0 to be rewired. For the D/A, accepting is also consent to move that output. */
  connect(hookup: Hookup): Promise<Decision>;
  /** Shows live readings until the technician decides. */
  trim(step: TrimStep, measure: () => Promise<Measurement>): Promise<Decision>;
}

/** Leads through the five trimmers. `results` is up to date however the session ends. */
export class Calibration {
  private readonly latest = new Map<TrimStep, TrimResult>();
  private connected: Hookup | undefined;
  private readonly declined = new Set<Hookup>();
  private hasQuit = false;

  constructor(
    private readonly bench: Bench,
    private readonly technician: Technician,
    private readonly referenceVolts: number,
  ) {}

  get results(): TrimResult[] {
    return [...this.latest.values()];
  }

  /** False if the technician quit before the end. */
  async run(): Promise<boolean> {
    const [amplifier, ...converter] = inputSteps(this.bench, this.referenceVolts);
    await this.perform(amplifier);
    await this.settle(converter);
    await this.settle(outputSteps(this.bench));
    return !this.hasQuit;
  }

  /** Offset and full scale affect each other, so both repeat until full scale needs no trimming. */
  private async settle([offset, fullScale]: readonly [TrimStep, TrimStep]): Promise<void> {
    do {
      await this.perform(offset);
    } while (await this.perform(fullScale));
  }

  /** True if the trimmer was turned into tolerance. */
  private async perform(step: TrimStep): Promise<boolean> {
    if (!(await this.connect(step.hookup))) return false;
    if (step.outputCode !== undefined) await this.bench.driveCode(step.outputCode);
    const first = await this.measure(step);
    const decision = await this.technician.trim(step, () => this.measure(step));
    this.hasQuit = decision === "quit";
    return decision === "accept" && !isInTolerance(step, first);
  }

  private async connect(hookup: Hookup): Promise<boolean> {
    if (this.hasQuit || this.declined.has(hookup)) return false;
    if (hookup === this.connected) return true;
    const decision = await this.technician.connect(hookup);
    this.hasQuit = decision === "quit";
    if (decision === "skip") this.declined.add(hookup);
    this.connected = decision === "accept" ? hookup : undefined;
    return decision === "accept";
  }

  private async measure(step: TrimStep): Promise<Measurement> {
    const reading = await step.measure();
    const volts = Number(reading.volts.toFixed(6));
    this.latest.set(step, {
      trimmer: step.trimmer,
      adjusts: step.adjusts,
      targetVolts: step.target,
      toleranceVolts: step.tolerance,
      foundVolts: this.latest.get(step)?.foundVolts ?? volts,
      leftVolts: volts,
      inTolerance: isInTolerance(step, reading),
    });
    return reading;
  }
}
