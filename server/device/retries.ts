/** How long to wait before reopening a card that keeps failing. Each opening moves its outputs. */
export interface RetryPolicy {
  /** A failure this soon after an opening counts as a repeated failure (a relapse). */
  readonly withinMs: number;
  readonly longestDelayMs: number;
  /** Even an opening that fails may have moved the outputs, and so is a relapse. */
  readonly countsFailedOpenings: boolean;
}

/** For a back end that moves the outputs only to their initial values, once the card is open. */
export const PROMPT_RETRIES: RetryPolicy = {
  withinMs: 10_000,
  longestDelayMs: 60_000,
  countsFailedOpenings: false,
};

/** For a back end that resets the card as it opens it. */
export const SPARING_RETRIES: RetryPolicy = {
  withinMs: 600_000,
  longestDelayMs: 3_600_000,
  countsFailedOpenings: true,
};

const FIRST_DELAY_MS = 500;
const TOLERATED_RELAPSES = 3;

/** Gives the wait before each attempt to open a card again. It doubles while relapses go on. */
export class Retries {
  private relapses = 0;

  constructor(
    private readonly policy: RetryPolicy,
    private readonly firstDelayMs = FIRST_DELAY_MS,
  ) {}

  /** The card failed after it had been open for so long. */
  afterFailure(openForMs: number): number {
    this.relapses = openForMs < this.policy.withinMs ? this.relapses + 1 : 0;
    return this.delayMs;
  }

  /** The card could not be opened. A missing library or a held lock does not reach the card. */
  afterFailedOpening(mayHaveReachedCard: boolean): number {
    if (!this.policy.countsFailedOpenings) this.relapses = 0;
    else if (!mayHaveReachedCard) return this.firstDelayMs;
    else this.relapses++;
    return this.delayMs;
  }

  private get delayMs(): number {
    const doublings = Math.max(0, this.relapses - TOLERATED_RELAPSES);
    return Math.min(this.firstDelayMs * 2 ** doublings, this.policy.longestDelayMs);
  }
}
