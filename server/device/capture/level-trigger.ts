import type { Threshold } from "../card.js";

/** Finds where a signal crosses a level, having first been clear of it by the hysteresis. */
export class LevelTrigger {
  private level = NaN;
  private direction = 1;
  private isPrimed = false;

  constructor(private readonly hysteresis: number) {}

  /** No threshold means no trigger. With `isDrift`, a trigger that is primed stays primed. */
  aim(threshold: Threshold | undefined, isDrift: boolean): void {
    this.level = threshold?.value ?? NaN;
    this.direction = threshold?.edge === "falling" ? -1 : 1;
    if (!threshold || !isDrift) this.isPrimed = false;
  }

  /** Takes every sample in turn. True for the first one at or past the level. */
  crosses(volts: number): boolean {
    const beyond = (volts - this.level) * this.direction;
    if (beyond < -this.hysteresis) {
      this.isPrimed = true;
    } else if (this.isPrimed && beyond >= 0) {
      this.isPrimed = false;
      return true;
    }
    return false;
  }
}
