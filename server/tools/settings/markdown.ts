// The reference part of docs/settings.md: a table for each section of the settings.
import { settingsSchema } from "../../config/schema/settings.js";
import {
  choicesOf,
  expectation,
  formsOf,
  itemOf,
  shapeOf,
  type Shape,
} from "../../config/shape.js";

const MARKER = "<!-- The rest of this page is written by `npm run settings`. -->";
const SHORT_KINDS = { duration: "a duration", size: "a size", path: "a path", text: "text" };

interface Section {
  readonly path: string;
  readonly shape: Shape;
}

/** The sections in a setting: the setting itself, its list items, or its numbered entries. */
function sectionsIn(shape: Shape, path: string): Section[] {
  return formsOf(shape).flatMap((form) => {
    if (form.type === "array") return sectionsIn(itemOf(form, 0), `${path}[]`);
    if (form.properties) return [{ path, shape: form }];
    const { additionalProperties: anyKey } = form;
    return typeof anyKey === "object" ? sectionsIn(anyKey, `${path}.N`) : [];
  });
}

function takes(shape: Shape): string {
  if (shape.kind) return SHORT_KINDS[shape.kind];
  const choices = new Set(choicesOf(shape).filter((choice) => typeof choice === "string"));
  const words = expectation(shape).replace("a section of keys", "a section");
  return words.replace(/[\w-]+/g, (word) => (choices.has(word) ? `\`${word}\`` : word));
}

function byDefault({ default: value }: Shape, isRequired: boolean): string {
  if (isRequired) return "required";
  if (value === undefined || typeof value === "object") return "";
  return `\`${typeof value === "string" ? value : JSON.stringify(value)}\``;
}

/** In a union of sections, the first key has a fixed value that identifies the section. */
function headingOf({ path, shape }: Section): string {
  const [name, first] = Object.entries(shape.properties ?? {})[0] ?? [];
  const tag = typeof first?.const === "string" ? ` with \`${name ?? ""}: ${first.const}\`` : "";
  return path === "" ? "## Top level" : `${path.includes(".") ? "###" : "##"} \`${path}\`${tag}`;
}

function tablesOf(section: Section): string[] {
  const { properties = {}, required = [] } = section.shape;
  const rows = Object.entries(properties).map(([key, shape]) => [
    `\`${key}\``,
    takes(shape),
    byDefault(shape, required.includes(key)),
    `${shape.description ?? ""}${shape.needsRestart ? " A change [needs a restart](reload.md#what-needs-a-restart)." : ""}`,
  ]);
  const table = [["Key", "Value", "Default", "Meaning"], ["---", "---", "---", "---"], ...rows].map(
    (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`,
  );
  const inner = Object.entries(properties).flatMap(([key, shape]) =>
    sectionsIn(shape, section.path ? `${section.path}.${key}` : key),
  );
  return [`${headingOf(section)}\n\n${table.join("\n")}`, ...inner.flatMap(tablesOf)];
}

/** The page with its own introduction, and the reference as the schema now gives it. */
export function settingsPage(page: string): string {
  const [introduction = ""] = page.split(MARKER);
  const tables = tablesOf({ path: "", shape: shapeOf(settingsSchema) });
  return `${[introduction.trimEnd(), MARKER, ...tables].join("\n\n")}\n`;
}
