// What the formats of the tag list share.
import { UserError } from "../../common/errors.js";
import type { Tag } from "../../opcua/tag-list.js";

/** How the importing program reaches this server. */
export interface Target {
  readonly connection: string;
  readonly itemPrefix: string;
}

/** `note` tells the user about each value that had to be changed to fit the format. */
export type TagWriter = (
  tags: readonly Tag[],
  target: Target,
  note: (text: string) => void,
) => string | Buffer;

/**
 * Each tag with its name in another program. A clash is refused: numbering the names would let a
 * later export swap them, and a screen would then show the wrong signal.
 */
export function withNames(
  tags: readonly Tag[],
  program: string,
  nameOf: (path: string) => string,
): [name: string, tag: Tag][] {
  const taken = new Map<string, string>();
  return tags.map((tag) => {
    const name = nameOf(tag.path);
    const other = taken.get(name.toLowerCase());
    if (other !== undefined) {
      const clash = `${other} and ${tag.path} would both be ${name} in ${program}`;
      throw new UserError(`${clash}. Change one of the tags.`, 2);
    }
    taken.set(name.toLowerCase(), tag.path);
    return [name, tag];
  });
}

/** The best available description of a variable. Empty if it has only its tag. */
export function commentOf({ description, name, path }: Tag): string {
  return description || (name === path ? "" : name);
}
