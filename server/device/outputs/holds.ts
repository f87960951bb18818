import { isDeepStrictEqual } from "node:util";
import { Refusal } from "../../common/errors.js";
import type { OutputRange } from "../../config/schema/card.js";
import type * as native from "../addon.js";
import type { Capabilities } from "../backends/capabilities.js";
import type { OutputHold } from "../card.js";
import type { Connection, Subsystem } from "../connection.js";
import { outputCode } from "./analog.js";
import { NATIVE_EDO_MODES } from "./fallbacks.js";
import { combined, namesOf, NOTHING, without, type HeldLevels, type Port } from "./held-levels.js";

export function levelsOf(
  holds: readonly OutputHold[],
  ...states: OutputHold["state"][]
): HeldLevels {
  return combined(...holds.filter(({ state }) => states.includes(state)));
}

function heldRefusal({ by, state, names }: OutputHold, terminals: string[]): Refusal {
  const outputs = terminals.map((terminal) => names?.get(terminal) ?? terminal);
  const remedy =
    state === "tripped"
      ? "has tripped. Remove the cause, reset the interlock if it latches, and write again"
      : "has not evaluated its condition yet. Wait a moment, and write again";
  const message = `${outputs.join(", ")} cannot change: ${outputs.length > 1 ? "they are" : "it is"} held by the interlock ${by}, which ${remedy}.`;
  return new Refusal("invalidState", message);
}

/** Sends the interlocks' holds to the card's thread, and refuses writes to held outputs. */
export class Holds implements Subsystem {
  all: readonly OutputHold[] = [];
  /** The holds that the thread has. They lag `all` while a change is being sent. */
  private given: readonly OutputHold[] = [];
  /** Trips since the card began to open. They are applied even if they end before it is open. */
  private missed = NOTHING;
  private opening: native.Opening | undefined;
  private loggedProblem: string | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly capabilities: Capabilities,
    private readonly range: OutputRange,
  ) {}

  /** The holds that were in effect for an event that is being reported now. */
  get inForce(): readonly OutputHold[] {
    return this.connection.isWorking ? this.given : this.all;
  }

  get held(): HeldLevels {
    return levelsOf(this.all, "starting", "tripped");
  }

  /** An interlock that uses an EDO line, whether it is tripped or not. */
  get edoUser(): OutputHold | undefined {
    return this.all.find(({ extended }) => extended.mask !== 0);
  }

  /** Resolves once the card has acted, or at once if the card is not open. */
  async replace(holds: readonly OutputHold[]): Promise<void> {
    this.all = holds;
    if (this.connection.isWorking) return this.connection.ifWorking((card) => this.give(card));
    this.missed = combined(this.missed, levelsOf(holds, "tripped"));
    this.opening?.amendHolds(this.toNative(holds, this.missed));
  }

  prepareOpening(): native.Holds {
    this.missed = NOTHING;
    this.given = this.all;
    return this.toNative(this.all);
  }

  follow(opening: native.Opening): void {
    this.opening = opening;
  }

  /** The holds may have changed while the card was being opened. */
  async setUp(card: native.NativeCard): Promise<void> {
    this.opening = undefined;
    if (this.given !== this.all) await this.give(card);
  }

  /** Logs an error, once, if an interlock cannot drive its EDO lines. */
  checkEdo(isOutput: boolean): void {
    const by = this.edoUser?.by;
    const reason = this.capabilities.extendedIo
      ? !isOutput && "the EDO lines are not outputs. Set EDO.Mode to output"
      : "EDO is not available on this card. Use DO lines instead";
    const problem =
      by && reason ? `The interlock ${by} cannot hold its EDO lines: ${reason}.` : undefined;
    if (problem && problem !== this.loggedProblem) this.connection.log.error(problem);
    this.loggedProblem = problem;
  }

  checkWrite({ analogCode, digital, extended, edoMode }: native.OutputValues): void {
    for (const hold of this.all.filter(({ state }) => state !== "armed")) {
      const unmoved = (port: Port, lines: native.Lines | undefined) =>
        lines ? ~(lines.mask & (lines.value ^ hold[port].value)) : ~0;
      const moved = without(hold, {
        analog: analogCode === undefined || analogCode === this.codeOf(hold),
        digital: unmoved("digital", digital),
        extended: unmoved("extended", extended),
      });
      const names = namesOf(moved);
      if (names.length > 0) throw heldRefusal(hold, names);
    }
    const { edoUser } = this;
    if (edoUser && edoMode !== undefined && edoMode !== NATIVE_EDO_MODES.output) {
      const message = `EDO.Mode cannot change: the interlock ${edoUser.by} uses an EDO line. Remove that line from the interlock first.`;
      throw new Refusal("invalidState", message);
    }
  }

  /** A pulse on a held line is always refused, since one of its two edges leaves the held level. */
  checkPulse(mask: number): void {
    this.checkWrite({ digital: { mask, value: ~this.held.digital.value } });
  }

  private async give(card: native.NativeCard): Promise<void> {
    const { all, missed } = this;
    this.missed = NOTHING;
    const [first, second] = [this.toNative(all, missed), this.toNative(all)];
    const steps = isDeepStrictEqual(first, second) ? [second] : [first, second];
    await Promise.all(steps.map((holds) => card.setHolds(holds)));
    this.given = all;
  }

  private codeOf({ volts }: HeldLevels): number | undefined {
    return volts === undefined ? undefined : outputCode(volts, this.range);
  }

  private toNative(holds: readonly OutputHold[], missed = NOTHING): native.Holds {
    const values = (levels: HeldLevels): native.OutputValues => {
      const analogCode = this.codeOf(levels);
      return {
        ...(analogCode !== undefined && { analogCode }),
        digital: levels.digital,
        ...(this.capabilities.extendedIo && { extended: levels.extended }),
      };
    };
    return {
      tripped: values(combined(missed, levelsOf(holds, "tripped"))),
      starting: values(levelsOf(holds, "starting")),
      namesEdo: holds.some(({ extended }) => extended.mask !== 0),
    };
  }
}
