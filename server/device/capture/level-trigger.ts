import type { CaptureSettings } from "../../config/schema/acquisition.js";

/** Finds where a signal crosses a level, having first been clear of it by the hysteresis. */
export class LevelTrigger {
  private readonly direction: 1 | -1;
  private isPrimed = false;

  constructor(private readonly settings: Pick<CaptureSettings, "level" | "edge" | "hysteresis">) {
    this.direction = settings.edge === "rising" ? 1 : -1;
  }

  /** Takes every sample in turn. True for the first one at or past the level. */
  crosses(volts: number): boolean {
    const beyond = (volts - this.settings.level) * this.direction;
    if (beyond < -this.settings.hysteresis) {
      this.isPrimed = true;
    } else if (this.isPrimed && beyond >= 0) {
      this.isPrimed = false;
      return true;
    }
    return false;
  }
}
