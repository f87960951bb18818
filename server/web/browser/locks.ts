import type { CardInfo } from "../protocol.js";

/**
 * Locks that guard against an accidental touch. Each card has one, and a real card starts locked.
 * The overview of all cards has one more, for controls that belong to no card.
 */
export class Locks {
  private readonly choices = new Map<string, boolean>();

  constructor(private readonly onChange: () => void) {}

  isLocked(cards: readonly CardInfo[]): boolean {
    return this.choices.get(keyOf(cards)) ?? cards.some(({ isSimulated }) => !isSimulated);
  }

  set(cards: readonly CardInfo[], isLocked: boolean): void {
    this.choices.set(keyOf(cards), isLocked);
    this.onChange();
  }

  clear(): void {
    this.choices.clear();
  }
}

/** A restart may put a real card in the place of a simulated one. */
function keyOf(cards: readonly CardInfo[]): string {
  return JSON.stringify(cards.map(({ name, isSimulated }) => [name, isSimulated]));
}
