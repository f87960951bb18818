// The file that InTouch's DBLoad takes: a section of CSV for each type of tag.
import { stringify } from "csv-stringify/sync";
import { createHash } from "node:crypto";
import { UserError } from "../../common/errors.js";
import type { Tag } from "../../opcua/tag-list.js";
import { commentOf, withNames, type TagWriter, type Target } from "./format.js";
import { encode, nearestText } from "./windows-1252.js";

/** Present releases take names of 128 characters, and older ones only 32. */
const LONGEST = { name: 32, Comment: 160, EngUnits: 31, OffMsg: 15, OnMsg: 15 };
const LONGEST_MESSAGE = 131;
/** For a number that has no range. InTouch clamps every number to one. */
const WIDE_RANGE = 1e9;

const SECTIONS: Readonly<Record<string, string>> = {
  Boolean: ":IODisc",
  Int32: ":IOInt",
  Double: ":IOReal",
  String: ":IOMsg",
};

type Attributes = Record<string, string | number | boolean>;
type Fit = (attribute: keyof typeof LONGEST, text: string) => string;

export const write: TagWriter = (tags, target, note) => {
  checkTarget(target);
  const named = withNames(tags, "InTouch", nameOf);
  noteNames(named, note);
  const sections = new Map<string, Attributes[]>();
  for (const [name, tag] of named) {
    const keyword = SECTIONS[tag.type];
    if (keyword === undefined) throw new Error(`InTouch has no type for ${tag.path}`);
    const row = { [keyword]: name, ...attributesOf(tag, target, fitter(tag, note)) };
    sections.set(keyword, [...(sections.get(keyword) ?? []), row]);
  }
  // With `ask`, DBLoad asks before it replaces one of the application's tags.
  return encode(`:mode=ask\r\n${[...sections.values()].map(sectionText).join("")}`);
};

function checkTarget({ connection, itemPrefix }: Target): void {
  if (!/^\w[\w-]{0,31}$/.test(connection)) {
    const expected = "expected an access name of at most 32 letters, digits, _ and -";
    throw new UserError(`--connection: got ${JSON.stringify(connection)}; ${expected}.`, 2);
  }
  if (!/^([\w/][\w/=;:.-]*)?$/.test(itemPrefix)) {
    const expected = 'expected a prefix such as s= or /alias/s=, or "" for none';
    throw new UserError(`--item-prefix: got ${JSON.stringify(itemPrefix)}; ${expected}.`, 2);
  }
}

/** A dot starts a dotfield, and a dash reads as a minus in an expression. */
function nameOf(path: string): string {
  const name = path.replace(/[.-]/g, "_");
  if (name.length <= LONGEST.name) return name;
  // The ending depends on this path alone, so it is the same in every later export.
  const ending = `_${createHash("sha256").update(path).digest("hex").slice(0, 4)}`;
  return name.slice(0, LONGEST.name - ending.length) + ending;
}

function noteNames(named: readonly [string, Tag][], note: (text: string) => void): void {
  const [name, tag] = named.find(([, { path }]) => /[.-]/.test(path)) ?? [];
  if (tag) note(`Names have _ for each dash and dot: ${tag.path} is ${String(name)}.`);
  for (const [name, { path }] of named) {
    if (path.length > LONGEST.name) note(`${path} is shortened to ${name}.`);
  }
}

function fitter({ path }: Tag, note: (text: string) => void): Fit {
  return (attribute, text) => {
    // These files are often edited in Excel, which would run a text that starts like a formula.
    const plain = nearestText(text).replace(/^[-+=@]/, " $&");
    const fitted = plain.slice(0, LONGEST[attribute]);
    if (fitted.trimStart() !== text) note(`${path}: its ${attribute} is written as "${fitted}".`);
    return fitted;
  };
}

function attributesOf(tag: Tag, { connection, itemPrefix }: Target, fit: Fit): Attributes {
  return {
    Group: "$System",
    Comment: fit("Comment", commentOf(tag)),
    ...attributesOfType(tag, fit),
    AccessName: connection,
    ItemUseTagname: false,
    ItemName: itemPrefix + tag.path,
    ReadOnly: tag.access === "read",
  };
}

function attributesOfType(tag: Tag, fit: Fit): Attributes {
  const { type, unit, low = -WIDE_RANGE, high = WIDE_RANGE, states: [off, on] = ["", ""] } = tag;
  if (type === "String") return { MaxLength: LONGEST_MESSAGE };
  if (type === "Boolean") return { OffMsg: fit("OffMsg", off), OnMsg: fit("OnMsg", on) };
  return {
    EngUnits: fit("EngUnits", unit),
    InitialValue: Math.min(Math.max(low, 0), high),
    // The server has scaled the value. With equal ranges, InTouch does not scale it again.
    ...{ MinEU: low, MaxEU: high, MinRaw: low, MaxRaw: high },
  };
}

/** As DBDump writes it: keywords, numbers, Yes and No are bare, and text is quoted. */
function sectionText(rows: Attributes[]): string {
  const keywords = Object.keys(rows[0] ?? {}).join(",");
  const records = stringify(rows, {
    record_delimiter: "windows",
    quoted_string: true,
    cast: { boolean: (value) => (value ? "Yes" : "No") },
  });
  return `${keywords}\r\n${records}`;
}
