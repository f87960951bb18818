import { isDeepStrictEqual } from "node:util";
import { Quality } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import { now, type Ticks } from "../common/time.js";
import { Topic, type Unsubscribe } from "../common/topic.js";

export interface ReadonlyState<T> {
  readonly value: T;
  /** Calls the listener with the present value at once, and then with each change. */
  watch(listener: (value: T) => void): Unsubscribe;
}

/** A value that others can watch. */
export class State<T> implements ReadonlyState<T> {
  private readonly changes = new Topic<T>();

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  watch(listener: (value: T) => void): Unsubscribe {
    listener(this.current);
    return this.changes.subscribe(listener);
  }

  set(value: T): void {
    if (isDeepStrictEqual(value, this.current)) return;
    this.current = value;
    this.changes.publish(value);
  }

  update(changes: Partial<T>): void {
    this.set({ ...this.current, ...changes });
  }
}

/** Something read from the card. Its time is that of its last change. */
export class ReadingState<T> extends State<Reading<T>> {
  constructor(isSupported = true) {
    const quality = isSupported ? Quality.waitingForData : Quality.notSupported;
    super({ value: null, quality, time: now() });
  }

  show(value: T, time: Ticks): void {
    if (!isDeepStrictEqual(value, this.value.value))
      this.set({ value, quality: Quality.good, time });
  }

  /** What the back end cannot read stays Bad_NotSupported. */
  showBad(quality: Quality, time: Ticks): void {
    if (this.value.quality === quality || this.value.quality === Quality.notSupported) return;
    this.set({ value: null, quality, time });
  }
}
