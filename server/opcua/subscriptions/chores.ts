// Work that no answer waits for. It is done at once, unless much of it comes together.
import type { Owner } from "../../common/owner.js";
import { TurnBudget } from "./turn-budget.js";

const MOST_WORK_PER_TURN_MS = 100;

export class Chores {
  private readonly waiting = new Set<() => void>();
  private readonly budget: TurnBudget;

  constructor(private readonly owner: Owner) {
    this.budget = new TurnBudget(MOST_WORK_PER_TURN_MS, owner, () => this.work());
  }

  add(chore: () => void): void {
    this.waiting.add(chore);
    this.work();
  }

  cancel(chore: () => void): void {
    this.waiting.delete(chore);
  }

  private work(): void {
    for (const chore of this.waiting) {
      if (this.budget.isSpent) return;
      this.waiting.delete(chore);
      try {
        this.budget.time(chore);
      } catch (error) {
        this.owner.report("A subscription's background task failed", error);
      }
    }
  }
}
