import type {
  CardInfo,
  Description,
  SignalInfo,
  Snapshot,
  TagInfo,
  Value,
  WireReading,
} from "../protocol.js";
import { post, Refused } from "./api.js";
import { WAITING } from "./format.js";
import type { Link, Live } from "./link.js";
import type { Locks } from "./locks.js";
import { attempt } from "./notice.js";
import { Poller } from "./poller.js";
import { Replaceable } from "./replaceable.js";

/** The prefix for a point that belongs to no card, so that it is never mistaken for a card's. */
const ABSOLUTE = "/";

export interface Naming {
  readonly tag: string | undefined;
  readonly name: string | undefined;
  readonly description: string | undefined;
}

/**
 * One view's access to the live data. A `name` is a path below the card, or `/` and a whole path.
 * It lasts until the view, the card, the user or the server's run changes. Its description is
 * replaced meanwhile.
 */
export class Page {
  private readonly watchers: (() => void)[] = [];
  private readonly life = new AbortController();

  constructor(
    private readonly link: Link,
    private live: Live,
    private readonly locks: Locks,
    /** One card, or all of them. */
    readonly cards: readonly CardInfo[],
  ) {}

  get description(): Description {
    return this.live.description;
  }

  get card(): CardInfo {
    return this.cards[0] ?? this.live.card;
  }

  get snapshot(): Snapshot {
    return this.live.snapshot;
  }

  get signal(): AbortSignal {
    return this.life.signal;
  }

  get isStale(): boolean {
    return this.link.isStale;
  }

  get isLocked(): boolean {
    return this.locks.isLocked(this.cards);
  }

  setLocked(isLocked: boolean): void {
    this.locks.set(this.cards, isLocked);
  }

  /** Why the card does not work, if it does not. */
  get failure(): string | undefined {
    return own(this.snapshot.failures, this.card.name);
  }

  path(name: string): string {
    return name.startsWith(ABSOLUTE) ? this.title(name) : `${this.card.name}.${name}`;
  }

  /** Undefined for what belongs to another card. */
  nameOf(path: string, card: string | undefined): string | undefined {
    if (card === undefined) return ABSOLUTE + path;
    return card === this.card.name ? path.slice(card.length + 1) : undefined;
  }

  /** A name as the user reads it. */
  title(name: string): string {
    return name.startsWith(ABSOLUTE) ? name.slice(ABSOLUTE.length) : name;
  }

  /** The signals of this card and of no card, by name. Their points are given by name too. */
  signals(): Map<string, SignalInfo> {
    const signals = new Map<string, SignalInfo>();
    for (const signal of this.description.signals) {
      const [name, live, recorded] = [signal.path, signal.live, signal.recorded].map((path) =>
        this.nameOf(path, signal.card),
      );
      if (name && live && recorded) signals.set(name, { ...signal, live, recorded });
    }
    return signals;
  }

  has(name: string): boolean {
    return Object.hasOwn(this.description.tags, this.path(name));
  }

  info(name: string): TagInfo {
    return this.description.tags[this.path(name)] ?? {};
  }

  /** The user's words for a point, or for a signal such as `AI.01`. */
  naming(name: string): Naming {
    const path = this.path(name);
    const { tags, labels } = this.description;
    const info = tags[path] ?? tags[`${path}.Value`] ?? {};
    const label = info.label ?? labels[path] ?? labels[path.replace(/\.\w+$/, "")];
    const { tag, description, isOfTag } = info;
    // Avoid repeats: a tag's title is already the tag, and the name defaults to the tag.
    return {
      tag: isOfTag ? undefined : tag,
      name: label === tag ? undefined : label,
      description,
    };
  }

  /** For where there is little room: the tag, and the name or else the description. */
  label(name: string): string {
    const naming = this.naming(name);
    return [naming.tag, naming.name ?? naming.description].filter(Boolean).join(" ");
  }

  /**
   * Any point of any card. Outside the snapshot, such as a mirror or an alarm's variable, it comes a
   * moment after it is first read, and keeps coming for as long as a `watch` reads it.
   */
  reading(name: string): WireReading {
    const path = this.path(name);
    const usual = own(this.snapshot.readings, path);
    if (usual) return usual;
    if (this.has(name)) this.link.want(path);
    return own(this.live.extra, path) ?? [null, WAITING];
  }

  value(name: string): Value | null {
    return this.reading(name)[0];
  }

  mayWrite(name: string): boolean {
    return this.info(name).mayWrite === true && !this.isStale && !this.isLocked;
  }

  /** Resolves with whether it was written. If not, the user has been told why. */
  write(name: string, value: Value | null): Promise<boolean> {
    return this.act("write", { path: this.path(name), value });
  }

  async act(route: string, body: object): Promise<boolean> {
    const isDone = await attempt(() => post(route, body));
    this.link.hurry();
    return isDone;
  }

  /** Calls `draw` now, and whenever the values, their freshness, the description or the lock change. */
  watch(draw: () => void): void {
    this.watchers.push(draw);
    draw();
  }

  /** A part of the view that is rebuilt when a new description changes the JSON of its key. */
  part(keyOf: () => unknown, build: (part: Page) => HTMLElement): HTMLElement {
    const holder = new Replaceable();
    let part: Page | undefined;
    let [described, key]: [Description?, string?] = [];
    this.signal.addEventListener("abort", () => part?.close());
    this.watch(() => {
      const wanted = described === this.description ? key : JSON.stringify(keyOf());
      described = this.description;
      if (part && wanted === key) {
        part.update(this.live);
        return;
      }
      part?.close();
      [part, key] = [new Page(this.link, this.live, this.locks, this.cards), wanted];
      holder.show(build(part));
    });
    return holder.element;
  }

  /** The same page for one card, under that card's own lock. */
  ofCard(card: CardInfo): Page {
    const page = new Page(this.link, this.live, this.locks, [card]);
    this.signal.addEventListener("abort", () => page.close());
    this.watch(() => page.update(this.live));
    return page;
  }

  /** Calls `follow` when Back, Forward or a link has changed the address within this view. */
  onAddress(follow: () => void): void {
    // The frame listens first, and has closed this page if the address leads elsewhere.
    addEventListener("hashchange", follow, { signal: this.signal });
  }

  /** Repeats `load` while the view is in sight. A failure marks `element`, whose content is then old. */
  poll(element: HTMLElement, pauseMs: number, load: () => Promise<void>): Poller {
    const { link } = this;
    async function work(): Promise<void> {
      if (document.hidden || !link.live) return;
      try {
        await load();
        delete element.dataset.problem;
      } catch (error) {
        element.dataset.problem = error instanceof Refused ? error.message : "Not up to date.";
      }
    }
    return new Poller(work, pauseMs, this.signal);
  }

  update(live: Live): void {
    this.live = live;
    for (const draw of this.watchers) draw();
  }

  close(): void {
    this.life.abort();
  }
}

/** A tag may be called `constructor`. */
function own<Item>(record: Readonly<Record<string, Item>>, key: string): Item | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}
