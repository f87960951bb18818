// The tables of docs/address-space.md, from the design of the information model.
import type { ArgumentList, Member, ObjectType } from "./design.js";

const MARKER = "<!-- The rest of this page is written by `npm run nodeset`. -->";

type Types = ReadonlyMap<string, ObjectType>;
type Entry = readonly [path: string, member: Member];

/** Keeps the text above the marker in `page`, and regenerates the rest. */
export function addressSpacePage(page: string, types: Types): string {
  const [introduction = ""] = page.split(MARKER);
  const sections = [
    "## Below each card",
    ...objectSections("", membersOf("CardType", types), types),
    "## Below the server",
    ...objectSections("Server.", membersOf("ServerAdditionsType", types), types),
    "## Event types",
    eventTable(types),
  ];
  return `${[introduction.trimEnd(), MARKER, ...sections].join("\n\n")}\n`;
}

/** Every member below a card, by its path from the card. */
export function cardEntries(types: Types): Entry[] {
  return membersOf("CardType", types).flatMap(([name, member]) => entriesFrom(name, member, types));
}

function membersOf(typeName: string | undefined, types: Types): Entry[] {
  const type = types.get(typeName ?? "");
  return type ? [...membersOf(type.base, types), ...Object.entries(type.members)] : [];
}

function objectSections(prefix: string, members: Entry[], types: Types): string[] {
  return members.flatMap(([name, member]) => {
    const rows = entriesFrom(prefix + name, member, types)
      .filter(([, each]) => each.object === undefined)
      .map(nodeRow);
    const heading = ["Node", "Type", "Access", "Meaning"];
    return [`### ${prefix}${name}`, member.description, table(heading, rows)];
  });
}

/** The member itself, and everything below it. */
function entriesFrom(path: string, member: Member, types: Types): Entry[] {
  const children = [...membersOf(member.object, types), ...Object.entries(member.members ?? {})];
  return [
    [path, member],
    ...children.flatMap(([name, child]) =>
      entriesFrom(`${path}.${nameInPath(name)}`, child, types),
    ),
  ];
}

function nameInPath(name: string): string {
  if (name === "<Counter>") return "n";
  return name.startsWith("<") ? "nn" : name;
}

function nodeRow([path, member]: Entry): string[] {
  const { method, description, write } = member;
  if (method) {
    const parts = [description, listed("Inputs", method.inputs), listed("Outputs", method.outputs)];
    return [`\`${path}\``, "Method", "call", parts.filter(Boolean).join(" ")];
  }
  const meaning = `${description} ${valuesOf(member)}`.trim();
  return [`\`${path}\``, dataTypeOf(member), write ? "write" : "read", meaning];
}

function listed(label: string, list: ArgumentList): string {
  const items = Object.entries(list).map(([name, [type]]) => `\`${name}\` (${type})`);
  return items.length === 0 ? "" : `${label}: ${items.join(", ")}.`;
}

function dataTypeOf({ variable, analog, property, states }: Member): string {
  return variable ?? analog ?? property ?? (states ? "Boolean" : "Int32");
}

function valuesOf({ choices, range, unit }: Member): string {
  if (choices) {
    const pairs = Object.entries(choices).sort(([a], [b]) => Number(a) - Number(b));
    return `Values: ${pairs.map(([value, name]) => `${value} = ${name}`).join(", ")}.`;
  }
  return range ? `From ${range[0]} to ${range[1]}${unit ? ` ${unit}` : ""}.` : "";
}

function eventTable(types: Types): string {
  const rows = [...types]
    .filter(([name]) => name.endsWith("EventType"))
    .map(([name, { description = "", members }]) => [
      `\`${name}\``,
      description,
      Object.entries(members)
        .map(([field, member]) => `\`${field}\`: ${member.description}`)
        .join(" "),
    ]);
  return table(["Type", "Meaning", "Extra fields"], rows);
}

function table(heading: string[], rows: string[][]): string {
  return [heading, heading.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}
