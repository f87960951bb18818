// What to tell a user who wrote a key that its section does not have.
import { looseName } from "./files/csv.js";
import { likeliest, suggestion } from "./problem.js";
import { formsOf, itemOf, type Shape } from "./shape.js";

/** `names` are the keys of the section at `at`, and `root` is the shape of the whole file. */
export function unknownKey(
  written: string,
  names: readonly string[],
  at: readonly PropertyKey[],
  root: Shape,
): string {
  if (/^\d+$/.test(written))
    return "unknown key; if this follows a decimal comma, write a decimal point instead";
  if (written.includes(":")) return "unknown key; put a space after the colon";
  const section = likeliest(written, names) ? undefined : misplacedSection(written, at, root);
  if (section) return `unknown key here; start a line with "${section}:", at the left margin`;
  return names.length === 0 ? "unknown key" : `unknown key; ${suggestion(written, names)}`;
}

/** The top-level section that has slipped into another, because its heading is indented or lost. */
function misplacedSection(
  written: string,
  at: readonly PropertyKey[],
  root: Shape,
): string | undefined {
  const isWritten = (name: string) => looseName(name) === looseName(written);
  const sections = Object.entries(root.properties ?? {});
  const named = sections.find(([name]) => isWritten(name));
  if (named) return named[0];
  const isListItem = at.length === 2 && typeof at[1] === "number";
  const [owner, another] = sections.filter(([, shape]) => keysOfItems(shape).some(isWritten));
  return isListItem && !another ? owner?.[0] : undefined;
}

function keysOfItems(shape: Shape): string[] {
  const list = formsOf(shape).find(({ type }) => type === "array");
  return Object.keys((list && itemOf(list, 0).properties) ?? {});
}
