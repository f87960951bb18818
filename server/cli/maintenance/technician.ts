import type { Measurement } from "../../maintenance/bench.js";
import type { Decision, Technician } from "../../maintenance/calibration.js";
import { ANALOG_GROUND_PIN, ANALOG_OUTPUT_PIN } from "../../maintenance/pins.js";
import { isInTolerance, type Hookup, type TrimStep } from "../../maintenance/trim-steps.js";
import type { Simulator } from "../../device/backends/simulator/simulator.js";
import type { Keyboard } from "./keyboard.js";
import type { Streams } from "./session.js";

const REFRESH_MS = 150;
const DECISIONS: Partial<Record<string, Decision>> = { enter: "accept", s: "skip", q: "quit" };
/** A fine turn moves an HR by just over one code, so that each key press changes the reading. */
const SIMULATED_TURNS: Partial<Record<string, number>> = {
  up: 0.25,
  down: -0.25,
  right: 0.032,
  left: -0.032,
  "+": 0.032,
  "-": -0.032,
};

/** The dialogue of `calibrate`. On a simulated card it also moves the wires and the trimmers. */
export class TerminalTechnician implements Technician {
  private liveLine = "";

  constructor(
    private readonly keyboard: Keyboard,
    private readonly output: Streams["stdout"],
    private readonly referenceVolts: number,
    private readonly simulator: Simulator | undefined,
  ) {}

  async connect(hookup: Hookup): Promise<Decision> {
    const sources = {
      ground: `analog ground (${ANALOG_GROUND_PIN})`,
      reference: `a reference of +${this.referenceVolts.toFixed(4)} V, with its return on ${ANALOG_GROUND_PIN}`,
      analogOutput: `DA Out (${ANALOG_OUTPUT_PIN})`,
    };
    this.say("", `Connect AI0 (CN3 pin 1) to ${sources[hookup]}.`);
    if (hookup === "analogOutput") {
      this.say("The D/A will go to nearly 10 V. Disconnect whatever else it feeds.");
    }
    this.say("  Enter: done   s: skip the steps that need it   q: quit");
    this.keyboard.forgetTypeAhead();
    let decision: Decision | undefined;
    while (!decision) decision = DECISIONS[(await this.keyboard.next(REFRESH_MS)) ?? ""];
    if (hookup === "analogOutput")
      this.simulator?.setSignal(0, { kind: "analogOutput", noiseVolts: 0 });
    else
      this.simulator?.setSignal(0, {
        kind: "dc",
        volts: hookup === "ground" ? 0 : this.referenceVolts,
        noiseVolts: 0,
      });
    return decision;
  }

  async trim(step: TrimStep, measure: () => Promise<Measurement>): Promise<Decision> {
    this.introduce(step);
    this.keyboard.forgetTypeAhead();
    const guide = new Guide(step);
    try {
      for (;;) {
        const reading = await measure();
        this.showLive(`  ${inVolts(reading.volts)}  ${guide.advise(reading)}`);
        const key = (await this.keyboard.next(REFRESH_MS)) ?? "";
        this.simulator?.turnTrimmer(step.trimmer, SIMULATED_TURNS[key] ?? 0);
        const decision = DECISIONS[key];
        if (decision && (decision !== "accept" || isInTolerance(step, reading))) return decision;
      }
    } finally {
      if (this.output.isTTY) this.say("");
      this.liveLine = "";
    }
  }

  private introduce(step: TrimStep): void {
    this.say("", `${step.trimmer}, ${step.adjusts}`);
    if (step.caveat) this.say(`  Unconfirmed: ${step.caveat}`);
    const tolerance = `${(step.tolerance * 1000).toFixed(1)} mV`;
    this.say(`  Reading: ${step.shows}`, `  Target:  ${inVolts(step.target)} ± ${tolerance}`);
    if (this.simulator) this.say(`  Turn it with up and down (coarse), or + and - (fine).`);
    this.say("  Enter: continue once in tolerance   s: leave it as it is   q: quit");
  }

  private say(...lines: string[]): void {
    this.output.write(`${lines.join("\n")}\n`);
  }

  private showLive(line: string): void {
    if (line === this.liveLine) return;
    this.liveLine = line;
    // A line that wrapped could not be drawn over.
    const fitted = line.slice(0, (this.output.columns || 80) - 1);
    this.output.write(this.output.isTTY ? `\r${fitted}\x1b[K` : `${line}\n`);
  }
}

/** The manual does not say which way a trimmer turns, so the way is learnt from the readings. */
class Guide {
  private landmark: number | undefined;
  private trend = "";

  constructor(private readonly step: TrimStep) {}

  advise(reading: Measurement): string {
    const { target, tolerance, trimmer } = this.step;
    const error = reading.volts - target;
    const move = error - (this.landmark ??= error);
    if (Math.abs(move) > tolerance) {
      this.trend = move * error < 0 ? ", keep going" : ", turn the other way";
      this.landmark = error;
    }
    if (isInTolerance(this.step, reading)) return "in tolerance";
    if (Math.abs(error) > 0.5) return "far off: check the wire to AI0";
    const size = `${reading.clipped ? "over " : ""}${Math.abs(error * 1000).toFixed(1)} mV`;
    const [fault, remedy] = error > 0 ? ["high", "lower"] : ["low", "raise"];
    return `${size} too ${fault}: ${remedy} it with ${trimmer}${this.trend}`;
  }
}

function inVolts(volts: number): string {
  return `${volts <= -0.00005 ? "-" : "+"}${Math.abs(volts).toFixed(4)} V`;
}
