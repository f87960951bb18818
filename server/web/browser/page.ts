import type { CardInfo, Description, Snapshot, TagInfo, Value, WireReading } from "../protocol.js";
import { post, Refused } from "./api.js";
import { WAITING } from "./format.js";
import type { Link, Live } from "./link.js";
import { attempt } from "./notice.js";
import { Poller } from "./poller.js";

/** One view's hold on the live data. A tag's `name` is its path below the card, or a server's tag. */
export class Page {
  readonly plant: Description;
  readonly card: CardInfo;
  snapshot: Snapshot;
  private readonly watchers: (() => void)[] = [];
  private readonly life = new AbortController();

  constructor(
    private readonly link: Link,
    live: Live,
    private readonly isLocked: () => boolean,
  ) {
    ({ plant: this.plant, card: this.card, snapshot: this.snapshot } = live);
  }

  get signal(): AbortSignal {
    return this.life.signal;
  }

  get isStale(): boolean {
    return this.link.isStale;
  }

  path(name: string): string {
    return name.startsWith("Server.") ? name : `${this.card.name}.${name}`;
  }

  info(name: string): TagInfo {
    return this.plant.tags[this.path(name)] ?? {};
  }

  /** The user's name for a tag or a group of tags. */
  label(name: string): string | undefined {
    return this.info(name).label ?? this.plant.labels[this.path(name)];
  }

  reading(name: string): WireReading {
    return this.snapshot.readings[this.path(name)] ?? [null, WAITING];
  }

  value(name: string): Value | null {
    return this.reading(name)[0];
  }

  mayWrite(name: string): boolean {
    return this.info(name).mayWrite === true && !this.isStale && !this.isLocked();
  }

  async write(name: string, value: Value | null): Promise<void> {
    await this.act("write", { path: this.path(name), value });
  }

  async act(route: string, body: object): Promise<void> {
    await attempt(() => post(route, body));
    this.link.hurry();
  }

  /** Calls `show` now, and whenever the values, their freshness or the lock change. */
  watch(show: () => void): void {
    this.watchers.push(show);
    show();
  }

  /** Repeats `load` while the view is in sight. A failure marks `element`, whose content is then old. */
  poll(element: HTMLElement, pauseMs: number, load: () => Promise<void>): Poller {
    async function work(): Promise<void> {
      if (document.hidden) return;
      try {
        await load();
        delete element.dataset.problem;
      } catch (error) {
        element.dataset.problem = error instanceof Refused ? error.message : "Not up to date.";
      }
    }
    return new Poller(work, pauseMs, this.signal);
  }

  update(snapshot: Snapshot): void {
    this.snapshot = snapshot;
    for (const show of this.watchers) show();
  }

  close(): void {
    this.life.abort();
  }
}
