import type { Owner } from "../common/owner.js";
import type { Journal } from "../journal/journal.js";
import { semanticChangeEvent } from "../journal/system-events.js";
import { followPoints } from "../tags/follow.js";
import type { Registry } from "../tags/registry.js";

/** A change of gain moves the ranges of hundreds of points, and becomes one event. */
export function recordSemanticChanges(registry: Registry, journal: Journal, owner: Owner): void {
  const changed = new Set<string>();
  const record = owner.guard(() => {
    const paths = [...changed];
    changed.clear();
    journal.record(semanticChangeEvent(paths));
  });
  followPoints(registry, owner, (point) => [
    owner.listen(point.semanticChanges, () => {
      if (changed.size === 0) queueMicrotask(record);
      changed.add(point.path);
    }),
  ]);
}
