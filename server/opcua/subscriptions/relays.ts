// Passes a point's notifications on to all its items. A Topic copies its list of listeners at each
// change, which would take seconds with thousands of items on one point.
import type { Owner } from "../../common/owner.js";
import type { Topic, Unsubscribe } from "../../common/topic.js";

interface Relay<T> {
  readonly listeners: Set<(item: T) => void>;
  readonly stop: Unsubscribe;
}

export class Relays {
  private readonly byTopic = new Map<object, unknown>();

  constructor(private readonly owner: Owner) {}

  listen<T>(topic: Topic<T>, listener: (item: T) => void): Unsubscribe {
    const { listeners, stop } =
      (this.byTopic.get(topic) as Relay<T> | undefined) ?? this.open(topic);
    listeners.add(listener);
    return () => {
      if (!listeners.delete(listener) || listeners.size > 0) return;
      this.byTopic.delete(topic);
      stop();
    };
  }

  private open<T>(topic: Topic<T>): Relay<T> {
    const listeners = new Set<(item: T) => void>();
    const stop = this.owner.listen(topic, (item) => {
      for (const listener of listeners) listener(item);
    });
    this.byTopic.set(topic, { listeners, stop });
    return { listeners, stop };
  }
}
