// When a tag moves to another input or line, its alarm's saved state and limits move with it.

/** The tag of each tagged signal, by the paths that its alarms have or would have. */
export type AlarmTags = ReadonlyMap<string, string>;

/** A key for one kind of alarm of one tag, independent of the input or line that has the tag. */
function identityOf(path: string, tag: string): string {
  const kind = /\d$/.test(path) ? "line" : path.slice(path.lastIndexOf("."));
  return `${tag.toLowerCase()} ${kind}`;
}

function pathsOfMovedTags(tags: AlarmTags, others: AlarmTags): [path: string, tag: string][] {
  const elsewhere = new Set([...others.values()].map((tag) => tag.toLowerCase()));
  return [...tags].filter(
    ([path, tag]) =>
      elsewhere.has(tag.toLowerCase()) && others.get(path)?.toLowerCase() !== tag.toLowerCase(),
  );
}

export interface AlarmMoves {
  /** The paths that a tag moves from or to. Their old state does not stay there. */
  readonly disturbed: ReadonlySet<string>;
  /** The new path of each alarm that moves, by its old one. */
  readonly targets: ReadonlyMap<string, string>;
}

/** A tag that is only added, removed or renamed moves nothing. */
export function alarmMoves(before: AlarmTags, after: AlarmTags): AlarmMoves {
  const [left, reached] = [pathsOfMovedTags(before, after), pathsOfMovedTags(after, before)];
  const places = new Map(reached.map(([path, tag]) => [identityOf(path, tag), path]));
  const targets = left.flatMap(([path, tag]): [string, string][] => {
    const target = places.get(identityOf(path, tag));
    return target === undefined ? [] : [[path, target]];
  });
  const disturbed = new Set([...left, ...reached].map(([path]) => path));
  return { disturbed, targets: new Map(targets) };
}

export function afterMoves<Entry>(
  byPath: Iterable<[string, Entry]>,
  { disturbed, targets }: AlarmMoves,
): Map<string, Entry> {
  const moved = new Map<string, Entry>();
  for (const [path, entry] of byPath) {
    const place = disturbed.has(path) ? targets.get(path) : path;
    if (place !== undefined) moved.set(place, entry);
  }
  return moved;
}
