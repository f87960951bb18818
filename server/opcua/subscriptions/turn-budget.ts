// Bounds the work that is done in one turn of the event loop, which the cards and all clients share.
import type { Owner } from "../../common/owner.js";

export class TurnBudget {
  private spent = 0;
  private isRenewalDue = false;

  /** `resume` is called in the next turn, if this one has used the budget up. */
  constructor(
    private readonly limit: number,
    private readonly owner: Owner,
    private readonly resume: () => void = () => undefined,
  ) {}

  get isSpent(): boolean {
    return this.spent >= this.limit;
  }

  spend(amount: number): void {
    this.spent += amount;
    if (this.isRenewalDue) return;
    this.isRenewalDue = true;
    setImmediate(this.owner.guard(() => this.renew()));
  }

  /** For a budget in milliseconds. */
  time(task: () => void): void {
    const startMs = performance.now();
    task();
    this.spend(performance.now() - startMs);
  }

  private renew(): void {
    const { isSpent } = this;
    this.spent = 0;
    this.isRenewalDue = false;
    if (isSpent) this.resume();
  }
}
