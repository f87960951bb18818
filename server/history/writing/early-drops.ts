import { TIER_CONTENTS, type Tier } from "../budget.js";
import { roughAge, roughSize } from "../limit-text.js";
import type { Notice } from "../protocol.js";

const QUIET_MS = 86_400_000;
/** A full history normally loses samples and live values. For other tiers it is a warning. */
const SEVERITY = { usual: 300, unusual: 500 };

export interface Drop {
  readonly tier: Tier;
  readonly bytes: number;
  /** The age of the newest entry that was deleted. */
  readonly ageMs: number;
}

/** Reports data deleted for lack of space: a tier's first loss at once, then a total once a day. */
export class EarlyDrops {
  private readonly untold = new Map<Tier, Drop>();
  private readonly toldAt = new Map<Tier, number>();

  constructor(private readonly notify: (notice: Notice) => void) {}

  note({ tier, bytes, ageMs }: Drop): void {
    const sum = this.untold.get(tier) ?? { bytes: 0, ageMs };
    this.untold.set(tier, { tier, bytes: sum.bytes + bytes, ageMs: Math.min(sum.ageMs, ageMs) });
  }

  tellIfDue(nowMs: number): void {
    for (const drop of this.untold.values()) {
      if (nowMs - (this.toldAt.get(drop.tier) ?? -Infinity) < QUIET_MS) continue;
      this.toldAt.set(drop.tier, nowMs);
      this.tell(drop);
    }
  }

  flush(): void {
    for (const drop of this.untold.values()) this.tell(drop);
  }

  private tell({ tier, bytes, ageMs }: Drop): void {
    this.untold.delete(tier);
    const what = `${tier === "live" ? "thinned" : "deleted"} ${roughSize(bytes)} of ${TIER_CONTENTS[tier]}`;
    this.notify({
      isRoutine: true,
      severity: tier === "samples" || tier === "live" ? SEVERITY.usual : SEVERITY.unusual,
      message: `To stay within history.maxSize, history ${what} before their age limit. The newest of them were ${roughAge(ageMs)} old. If this continues, the total is reported once a day.`,
    });
  }
}
