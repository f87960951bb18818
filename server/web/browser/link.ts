// The live connection: what the server last said, and whether that is still fresh.
import type { CardInfo, Description, Readings, Snapshot } from "../protocol.js";
import { get, Refused, whenLoginEnds } from "./api.js";
import { getByPaths } from "./by-paths.js";
import { parameter } from "./place.js";
import { Poller } from "./poller.js";

const PAUSE_MS = 250;
const STALE_AFTER_MS = 2500;

export interface Live {
  readonly description: Description;
  readonly card: CardInfo;
  readonly snapshot: Snapshot;
  /** Readings that a page has asked for, and that the snapshot does not have. */
  readonly extra: Readings;
}

/** The overview shows all of several cards, unless the address names one. */
export function showsAllCards({ cards }: Description): boolean {
  const isOverview = (parameter("view") ?? "overview") === "overview";
  return cards.length > 1 && isOverview && parameter("card") === undefined;
}

export class Link {
  live: Live | undefined;
  needsLogin = false;
  /** Why the server ended the last login. Kept until the user has responded. */
  loginEnd: string | undefined;
  private known: Description | undefined;
  private askedAt = 0;
  private generation = 0;
  private wanted = new Set<string>();
  private asked = new Set<string>();
  private readonly poller = new Poller(() => this.refresh(), PAUSE_MS);

  constructor(private readonly onChange: () => void) {
    // A request that hangs reports nothing, so staleness needs a clock of its own.
    setInterval(() => {
      if (this.isStale) onChange();
    }, PAUSE_MS);
    document.addEventListener("visibilitychange", onChange);
    whenLoginEnds((reason) => {
      this.reset();
      this.loginEnd = reason;
      onChange();
    });
  }

  /** By the wall clock, which unlike `performance.now` runs on while a tablet sleeps. */
  get isStale(): boolean {
    return Math.abs(Date.now() - this.askedAt) > STALE_AFTER_MS;
  }

  hurry(): void {
    this.poller.hurry();
  }

  /** Requests that reading with the next snapshot. Each redraw must request it again. */
  want(path: string): void {
    if (!this.asked.has(path) && !this.wanted.has(path)) this.hurry();
    this.wanted.add(path);
  }

  /** Forgets all that is known, as when the user or the card changes. */
  reset(): void {
    this.generation++;
    this.live = this.known = this.loginEnd = undefined;
    this.needsLogin = false;
    this.hurry();
  }

  private async refresh(): Promise<void> {
    if (this.needsLogin) return;
    const [askedAt, generation] = [Date.now(), this.generation];
    [this.asked, this.wanted] = [this.wanted, new Set()];
    const answer = await this.ask().catch((error: unknown) =>
      error instanceof Refused ? error : undefined,
    );
    if (generation !== this.generation) return;
    if (answer instanceof Refused) {
      // After a restart the card may be gone, so begin again from the description.
      this.known = undefined;
      this.needsLogin = answer.status === 401;
      if (this.needsLogin) this.live = undefined;
    } else if (answer) {
      [this.live, this.known] = [answer, answer.description];
      this.askedAt = askedAt;
    }
    this.onChange();
  }

  private async ask(known = this.known): Promise<Live> {
    const description = known ?? (await get("plant"));
    const card =
      description.cards.find(({ name }) => name === parameter("card")) ?? description.cards[0];
    if (!card) throw new Error("The server has no card");
    const [snapshot, extras] = await Promise.all([
      get("live", { only: "usual", ...(!showsAllCards(description) && { card: card.name }) }),
      getByPaths("readings", this.asked),
    ]);
    if (snapshot.revision !== description.revision) return this.ask(await get("plant"));
    const extra = Object.fromEntries(extras.flatMap((readings) => Object.entries(readings)));
    return { description, card, snapshot, extra };
  }
}
