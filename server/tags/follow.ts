import type { Owner } from "../common/owner.js";
import type { Unsubscribe } from "../common/topic.js";
import type { Point } from "./point.js";
import type { Registry } from "./registry.js";

/**
 * Calls `attach` for each point that the registry has now or gains later. What `attach` returns is
 * called once the point has been removed, after its last reading.
 */
export function followPoints(
  registry: Registry,
  owner: Owner,
  attach: (point: Point) => readonly Unsubscribe[],
): void {
  const attached = new Map<string, readonly Unsubscribe[]>();
  const add = owner.guard((path: string) => {
    const point = registry.points.get(path);
    if (point && !attached.has(path)) attached.set(path, attach(point));
  });
  for (const path of registry.points.keys()) add(path);
  owner.listen(registry.changes, ({ added, removed }) => {
    for (const path of removed) {
      for (const detach of attached.get(path) ?? []) detach();
      attached.delete(path);
    }
    for (const path of added) add(path);
  });
}
