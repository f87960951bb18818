import { isDeepStrictEqual } from "node:util";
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
