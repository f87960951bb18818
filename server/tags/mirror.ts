import type { Owner } from "../common/owner.js";
import type { Reading } from "../common/reading.js";
import { now, steadyNow, type SteadyTime, type Ticks } from "../common/time.js";
import type { Unsubscribe } from "../common/topic.js";
import {
  Point,
  type PointOptions,
  type PointType,
  type PointValue,
  type Semantics,
  type Surroundings,
} from "./point.js";

/** Each key is stated, so that what the former source had and this one lacks is cleared. */
const NO_SEMANTICS: Record<keyof Semantics, undefined> = {
  label: undefined,
  description: undefined,
  unit: undefined,
  range: undefined,
  instrumentRange: undefined,
  states: undefined,
};

/** A point that reads, writes and notifies as another does. That source can be exchanged. */
export class Mirror extends Point {
  private current: Point;
  private listeners: Unsubscribe[] = [];
  /** The source's reading that this point last took over. */
  private copied: Reading<PointValue> | undefined;
  /** After a move, the earliest timestamp to show, until the new source reports a later one. */
  private earliest: { readonly time: Ticks; readonly steadyTime: SteadyTime } | undefined;

  constructor(path: string, source: Point, surroundings: Surroundings, series?: string) {
    const { history, thinning, write } = source.options;
    const options: PointOptions<PointType> = {
      ...{ history, thinning, series },
      catchUp: async (time) => this.current.options.catchUp?.(time),
      write: write && {
        role: write.role,
        apply: (value, actor) => this.current.options.write?.apply(value, actor),
      },
    };
    super(path, source.type, options, surroundings);
    this.current = source;
  }

  override get source(): Point {
    return this.current;
  }

  /** Whether the node that clients know would stay of the same kind with that source. */
  fits({ type, options, isStepped }: Point): boolean {
    const isSameAccess = options.write?.role === this.options.write?.role;
    return type === this.type && isStepped === this.isStepped && isSameAccess;
  }

  /** `naming` takes the place of the source's own label and description. */
  follow(source: Point, owner: Owner, naming: Semantics = {}): void {
    this.pause();
    const hasMoved = source !== this.current;
    this.current = source;
    const describe = () => this.describe({ ...NO_SEMANTICS, ...source.semantics, ...naming });
    describe();
    this.catchUp(hasMoved);
    this.listeners = [
      owner.listen(source.semanticChanges, describe),
      owner.listen(source.changes, (reading) => this.copy(reading)),
    ];
  }

  /** Until the next `follow`, the mirror keeps its reading and ignores its source. */
  pause(): void {
    for (const unsubscribe of this.listeners.splice(0)) unsubscribe();
  }

  private catchUp(hasMoved: boolean): void {
    const { copied } = this;
    const { reading, options } = this.current;
    const isSame = copied?.value === reading.value && copied.quality === reading.quality;
    const isState = !options.thinning;
    if (hasMoved || (isState && !copied)) {
      // A state's timestamp is that of its last change, which may be long before the move.
      this.earliest = isState
        ? { time: now(), steadyTime: steadyNow() }
        : { time: this.reading.time + 1n, steadyTime: this.steadyTime + 1 };
    }
    const isShown = isSame && (copied.time === reading.time || (hasMoved && isState));
    if (isShown) this.copied = reading;
    else this.copy(reading);
  }

  private copy(reading: Reading<PointValue>): void {
    this.copied = reading;
    const { steadyTime } = this.current;
    if (this.earliest && steadyTime > this.earliest.steadyTime) this.earliest = undefined;
    const { earliest } = this;
    if (earliest) this.publish({ ...reading, time: earliest.time }, earliest.steadyTime);
    else this.publish(reading, steadyTime);
  }
}
