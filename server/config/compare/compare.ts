// Lists the differences between two versions of the settings. Cards are matched by name, formulas
// by tag, and signals by tag or else by number.
import { isDeepStrictEqual } from "node:util";
import type { CardSettings } from "../schema/card.js";
import { settingsSchema, type Settings } from "../schema/settings.js";
import { signalsOf, type ListedSignal } from "../schema/signals.js";
import { itemOf, shapeOf, type Shape } from "../shape.js";
import { excerpts, type Change } from "./change.js";
import { isSection, shapeOfKey, valueText, withoutSecrets, type Section } from "./value-text.js";

/** An input, a line or the analog output, with its own keys. */
interface Signal extends ListedSignal {
  readonly keys: Section;
  readonly shape: Shape;
}

interface Place {
  /** What the name of each key here starts with. */
  readonly prefix: string;
  readonly shape: Shape;
  readonly needsRestart?: boolean;
}

/** These keys hold what is compared card by card, signal by signal, or formula by formula. */
const LISTS = ["cards", "inputs", "lines", "analogOutput", "calculated", "interlocks"];

const FORMULA_NOUNS = { calculated: "calculated", interlocks: "interlock" };
type FormulaList = keyof typeof FORMULA_NOUNS;
/** The settings that an earlier release stored have neither list. */
type FormulaLists = Partial<Pick<Settings, FormulaList>>;

let knownShape: Shape | undefined;
const settingsShape = (): Shape => (knownShape ??= shapeOf(settingsSchema));
const cardShape = (): Shape => itemOf(settingsShape().properties?.cards ?? {}, 0);

export function compareSettings(before: Settings, after: Settings): Change[] {
  return [
    ...sectionChanges(before, after, { prefix: "", shape: settingsShape() }),
    ...cardChanges(before.cards, after.cards),
    ...signalChanges(before.cards.flatMap(signalsIn), after.cards.flatMap(signalsIn)),
    ...formulaChanges("calculated", before, after),
    ...formulaChanges("interlocks", before, after),
  ];
}

/** The settings with their secrets hidden. `compareSettings` still accepts the result. */
export function storable(settings: Settings): Settings {
  return withoutSecrets(settings, settingsShape()) as Settings;
}

/** Turns `cards[0].inputs[3].unit` into the name that a change of it has. */
export function settingName(key: string, { cards }: Settings): string {
  const [list, index, ...steps] = key.split(/[.[\]]+/).filter(Boolean);
  const card = list === "cards" ? cards[Number(index)] : undefined;
  if (!card) return key;
  const signal = signalsOf(card).find(({ at }) =>
    at.every((step, depth) => String(step) === steps[depth]),
  );
  const rest = steps.slice(signal?.at.length).join(".");
  return `${signal ? titleOf(signal) : card.name} ${rest}`.trimEnd();
}

function* sectionChanges(before: Section, after: Section, place: Place): Generator<Change> {
  // The keys of an interlock's `set` are tags, and a tag may be spelt like a list.
  const lists = typeof place.shape.additionalProperties === "object" ? [] : LISTS;
  for (const key of new Set([...Object.keys(after), ...Object.keys(before)])) {
    const [old, next] = [before[key], after[key]];
    if (lists.includes(key) || isDeepStrictEqual(old, next)) continue;
    const shape = shapeOfKey(place.shape, after, key);
    if (!shape) continue;
    const setting = place.prefix + key;
    const needsRestart = place.needsRestart ?? shape.needsRestart;
    const sections = [old ?? shape.default, next ?? shape.default];
    // The keys of a scale, or of a simulated signal, make sense only together.
    if (sections.every(isSection) && !sections.some((section) => "kind" in section)) {
      const [from = {}, to = {}] = sections;
      yield* sectionChanges(from, to, { prefix: `${setting}.`, shape, needsRestart });
      continue;
    }
    const [from, to] = [valueText(old, shape), valueText(next, shape)];
    if (from !== to || shape.isSecret) yield { setting, ...excerpts(from, to), needsRestart };
  }
}

function* cardChanges(before: CardSettings[], after: CardSettings[]): Generator<Change> {
  const namesOf = (cards: CardSettings[]) =>
    `[${cards
      .map(({ name }) => name)
      .sort()
      .join(", ")}]`;
  const [from, to] = [namesOf(before), namesOf(after)];
  if (from !== to) yield { setting: "cards", from, to, needsRestart: true };
  for (const card of after) {
    const old = before.find(({ name }) => name === card.name);
    // For a new card, the change of `cards` has said that it needs a restart.
    const place = {
      prefix: `${card.name} `,
      shape: cardShape(),
      needsRestart: old ? undefined : false,
    };
    yield* sectionChanges(old ?? { name: card.name }, card, place);
  }
}

function* signalChanges(before: Signal[], after: Signal[]): Generator<Change> {
  for (const [old, next] of paired(before, after)) {
    const signal = next ?? old;
    if (!signal) continue;
    if (old && next && old.path !== next.path) {
      yield { setting: String(next.tag), from: old.path, to: next.path, isMove: true };
    }
    const prefix = `${titleOf({ path: signal.path, tag: signal.tag ?? old?.tag })} `;
    const place = { prefix, shape: signal.shape, needsRestart: old && next ? undefined : false };
    yield* sectionChanges(old?.keys ?? {}, next?.keys ?? {}, place);
  }
}

function* formulaChanges(
  list: FormulaList,
  before: FormulaLists,
  after: FormulaLists,
): Generator<Change> {
  const shape = itemOf(settingsShape().properties?.[list] ?? {}, 0);
  const [were, are] = [formulasByTag(before[list]), formulasByTag(after[list])];
  for (const tag of new Set([...were.keys(), ...are.keys()])) {
    const place = { prefix: `${FORMULA_NOUNS[list]} ${tag} `, shape };
    yield* sectionChanges(were.get(tag) ?? {}, are.get(tag) ?? {}, place);
  }
}

function formulasByTag(entries: Settings[FormulaList] = []): Map<string, Section> {
  return new Map(
    entries.map((entry) => {
      const name = entry.name === entry.tag ? undefined : entry.name;
      return [entry.tag, { ...entry, name }];
    }),
  );
}

/** Pairs what has the same tag, and then what has the same path. */
function paired(before: Signal[], after: Signal[]): (Signal | undefined)[][] {
  const unpaired = new Set(before);
  const partners = new Map<Signal, Signal>();
  // An analog output's keys describe its card's jumper, so they stay with the card.
  const byTag = ({ kind, tag }: Signal) => (kind === "AO" || !tag ? undefined : `${kind} ${tag}`);
  for (const identity of [byTag, ({ path }: Signal) => path]) {
    const candidates = new Map([...unpaired].map((old) => [identity(old), old]));
    candidates.delete(undefined);
    for (const next of after.filter((each) => !partners.has(each))) {
      const old = candidates.get(identity(next));
      if (old && unpaired.delete(old)) partners.set(next, old);
    }
  }
  return [...[...unpaired].map((old) => [old]), ...after.map((next) => [partners.get(next), next])];
}

function signalsIn(card: CardSettings): Signal[] {
  return signalsOf(card).map((signal) => {
    let [value, shape]: [unknown, Shape] = [card, cardShape()];
    for (const step of signal.at) {
      value = (value as Section)[step];
      shape = typeof step === "number" ? itemOf(shape, step) : (shape.properties?.[step] ?? {});
    }
    // The title has the number, and a name that only repeats the tag is not the user's.
    const name = signal.name === signal.tag ? undefined : signal.name;
    return {
      ...signal,
      shape,
      keys: { ...(value as Section), input: undefined, line: undefined, name },
    };
  });
}

function titleOf({ path, tag }: Pick<ListedSignal, "path" | "tag">): string {
  return tag === undefined ? path : `${path} (${tag})`;
}
