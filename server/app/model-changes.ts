import type { Owner } from "../common/owner.js";
import type { Journal } from "../journal/journal.js";
import { modelChangeEvent, type ModelChange } from "../journal/model-change.js";
import { parentOf } from "../tags/path.js";
import type { Registry } from "../tags/registry.js";

/** Edits that follow each other at once, as those of one reload do, become one event. */
export function recordModelChanges(registry: Registry, journal: Journal, owner: Owner): void {
  const changes: ModelChange[] = [];
  // Kept here because a tag may contain dots, and the registry has forgotten a removed tag.
  let topLevel = new Set(registry.childrenOf(""));
  // Deferred, so that a new node exists by the time a client is notified of it.
  const record = owner.guard(() => journal.record(modelChangeEvent(changes.splice(0))));
  owner.listen(registry.changes, ({ added, removed }) => {
    if (changes.length === 0) queueMicrotask(record);
    const before = topLevel;
    topLevel = new Set(registry.childrenOf(""));
    changes.push({
      AddedTags: added.filter((path) => topLevel.has(path)),
      RemovedTags: removed.filter((path) => before.has(path)),
      Added: branchesOf(added, topLevel),
      Removed: branchesOf(removed, before),
    });
  });
}

/** The roots of the added or removed subtrees, other than top-level paths. */
function branchesOf(paths: readonly string[], topLevel: ReadonlySet<string>): string[] {
  const all = new Set(paths);
  return paths.filter((path) => !topLevel.has(path) && !all.has(parentOf(path)));
}
