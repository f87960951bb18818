import { platform } from "../../platform/platform.js";

/** The time that the computer has been awake since it started, and which start that was. */
export interface Uptime {
  readonly boot: string;
  readonly milliseconds: number;
}

let boot: string | undefined;

export function systemUptime(): Uptime {
  boot ??= platform.clock.bootId();
  const monotonicMs = Number(process.hrtime.bigint() / 1_000_000n);
  return { boot, milliseconds: monotonicMs - platform.clock.sleptMs() };
}

/**
 * The clock by which history ages: the milliseconds that the computer is known to have run. It
 * never reads the system clock, so a wrong date cannot delete anything. After a reboot it continues
 * from its saved value and ignores the uptime so far: this may be a different computer, which has
 * run for months and now opens a backup.
 */
export class AgeClock {
  /** The age at which the store was last written before this clock was made. */
  readonly savedAge: number;
  private readonly ageAtBoot: number;

  /** `saved` is what `save` last gave. */
  constructor(
    saved: string | undefined,
    private readonly uptime: () => Uptime,
  ) {
    const current = uptime();
    const then = saved ? (JSON.parse(saved) as Uptime & { age: number }) : { ...current, age: 0 };
    const isSameBoot = then.boot === current.boot && then.milliseconds <= current.milliseconds;
    this.savedAge = then.age;
    this.ageAtBoot = then.age - (isSameBoot ? then : current).milliseconds;
  }

  get now(): number {
    return this.ageAtBoot + this.uptime().milliseconds;
  }

  save(): string {
    const current = this.uptime();
    return JSON.stringify({ ...current, age: this.ageAtBoot + current.milliseconds });
  }
}
