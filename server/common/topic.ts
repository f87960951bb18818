export type Unsubscribe = () => void;

/** One typed stream of notifications, delivered synchronously and in order. */
export class Topic<T> {
  // Replaced rather than changed, so a listener may unsubscribe while it is being called.
  private listeners: readonly ((item: T) => void)[] = [];

  get hasListeners(): boolean {
    return this.listeners.length > 0;
  }

  subscribe(listener: (item: T) => void): Unsubscribe {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  publish(item: T): void {
    for (const listener of this.listeners) listener(item);
  }
}
