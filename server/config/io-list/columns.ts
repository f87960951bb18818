// Decides what each column of a list holds.
import { likeliest, quoted, type Place, type Problem } from "../problem.js";
import { LIST_COLUMNS, type Column } from "../schema/io-list.js";
import { choiceFor, type Choices, type Header, type Heading } from "./header.js";
import {
  headingKey,
  isVague,
  looksLikeSetting,
  mayHeadDirection,
  meaningOf,
  namesCard,
} from "./headings.js";
import {
  channelOf,
  directionOf,
  isPlaceholder,
  isSpare,
  isSquareRoot,
  isType,
  kindOf,
  signalFormOf,
} from "./spellings.js";

export interface ListColumn extends Heading {
  readonly index: number;
  /** None if it is ignored. */
  readonly column?: Column;
}

export interface Findings {
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

interface Candidate extends ListColumn {
  /** If several columns match one setting, the column with the highest rank is used. */
  readonly rank: number;
  /** The column's non-empty cells. */
  readonly values: readonly string[];
}

const [LAST_RESORT, WEAK, SURE, CHOSEN] = [0, 1, 2, 3];

function mostly(values: readonly string[], test: (text: string) => unknown): boolean {
  return values.length > 0 && values.filter(test).length * 2 >= values.length;
}

type Guess = Pick<Candidate, "column" | "rank">;

/** Under a vague heading, the cells decide what the column is. */
function guessByCells(title: string, values: readonly string[]): Guess {
  const key = headingKey(title);
  if (mostly(values, isType)) return { column: "type", rank: WEAK };
  if (key === "range") {
    return { column: values.every(signalFormOf) ? "signal" : "range", rank: WEAK };
  }
  if (values.some(signalFormOf)) {
    return { column: "signal", rank: key.startsWith("signal") ? SURE : WEAK };
  }
  if (mostly(values, channelOf) && /^(io|input)$/.test(key))
    return { column: "channel", rank: WEAK };
  if (key === "input") return { column: "channel", rank: WEAK };
  // Unknown types, such as RO for a relay, must not pass for analog inputs.
  if (/^(io|kind|type?)$/.test(key)) return { column: "type", rank: LAST_RESORT };
  if (
    key === "signal" &&
    values.length > 0 &&
    !values.some((text) => /\d ?(ma|m?v)\b/i.test(text))
  ) {
    return { column: "name", rank: WEAK };
  }
  return { column: key.startsWith("signal") ? "signal" : undefined, rank: WEAK };
}

/** Under an unknown heading only whole words count, since an `A` may be a unit or a revision. */
function holdsDirections(title: string, values: readonly string[]): boolean {
  // E is a thermocouple as well as Eingang, and A is Analog as well as Ausgang.
  if (isVague(title) && values.some(signalFormOf)) return false;
  if (mayHeadDirection(title)) return mostly(values, directionOf) && !values.every(isType);
  return !meaningOf(title) && mostly(values, (text) => text.length > 4 && directionOf(text));
}

function guess(heading: Heading, values: readonly string[], choices: Choices): Guess {
  const choice = choiceFor(heading, choices);
  if (choice) return { column: choice === "ignore" ? undefined : choice, rank: CHOSEN };
  if (heading.text.startsWith("#")) return { rank: CHOSEN };
  if (holdsDirections(heading.title, values)) return { column: "direction", rank: WEAK };
  if (isVague(heading.title)) return guessByCells(heading.title, values);
  const meaning = meaningOf(heading.title);
  // A direction may also be Direct or Reverse.
  if (meaning?.column === "direction") return { rank: WEAK };
  if (meaning) return { column: meaning.column, rank: meaning.isWeak ? WEAK : SURE };
  // An output must not become an input because the heading of its type is unknown.
  return { column: mostly(values, kindOf) ? "type" : undefined, rank: WEAK };
}

/** If a list has only one pair of range columns, they give the scale, whatever their headings. */
function withScaleEnds(candidates: readonly Candidate[]): Candidate[] {
  const lacks = (column: Column) =>
    !candidates.some((other) => other.column === column && other.rank > WEAK);
  return candidates.map((candidate) => {
    if (candidate.column === "rangeLow" && lacks("valueFrom")) {
      return { ...candidate, column: "valueFrom" };
    }
    const isTop = candidate.column === "rangeHigh" && lacks("valueTo");
    return isTop ? { ...candidate, column: "valueTo" } : candidate;
  });
}

const ignoring = ({ text }: Heading) => `columns: { ${quoted(text)}: ignore }`;

function ignoredWarning({ title, text, rank, values }: Candidate): string | undefined {
  if (rank === CHOSEN || values.length === 0 || text === "") return undefined;
  if (/safe|fail|initial/.test(headingKey(title))) {
    return "this column is ignored; set safe and initial under the card's outputs in the settings file";
  }
  const key = headingKey(title);
  const likely = likeliest(key, LIST_COLUMNS);
  // "Cable" is not a typo for "table", nor "Date" for "name".
  const isTypo = likely?.startsWith(key.slice(0, 2)) && Math.abs(likely.length - key.length) < 2;
  if (!isTypo && !looksLikeSetting(title)) return undefined;
  const example = `columns: { ${quoted(text)}: ${isTypo ? likely : "..."} }`;
  return `this column looks like a setting, but is ignored; say what it holds with ${example}, or map it to ignore`;
}

/** Whether rows of one type name different cards. Each type may have its own terminal board. */
function spansCards({ index, title, rank }: Candidate, header: Header, type?: number): boolean {
  if (rank === CHOSEN || !namesCard(title)) return false;
  const cards = new Map<string, string>();
  return header.body.some(({ cells }) => {
    const [written, card] = [cells[type ?? -1]?.text ?? "", cells[index]?.text ?? ""];
    if (isPlaceholder(card) || (type !== undefined && !isType(written))) return false;
    const kind = kindOf(written) ?? written;
    if (!cards.has(kind)) cards.set(kind, card);
    return cards.get(kind) !== card;
  });
}

export function readColumns(
  header: Header,
  choices: Choices,
  place: Place,
  { problems, warnings }: Findings,
): ListColumn[] {
  const candidates = withScaleEnds(
    header.headings.map((heading, index) => {
      const values = header.body
        .map(({ cells }) => cells[index]?.text ?? "")
        .filter((text) => !isPlaceholder(text) && !isSpare(text) && text !== heading.text);
      return { ...heading, index, values, ...guess(heading, values, choices) };
    }),
  );
  const type = candidates.find(({ column }) => column === "type")?.index;
  return candidates.map((candidate) => {
    const { column, rank, text: key } = candidate;
    const rivals = candidates.filter((other) => column && other.column === column);
    const best = rivals.find((rival) => rivals.every((other) => other.rank <= rival.rank));
    if (best === candidate) return candidate;
    if (best && candidate.values.length > 0 && (best.rank === rank || rank === SURE)) {
      // Ignoring a heading that is there twice would ignore both.
      const remedy = best.text === key ? "rename one" : `add ${ignoring(candidate)}`;
      const message = `this and ${quoted(best.text)} both give ${String(column)}; remove one, or ${remedy}`;
      problems.push({ ...place, key, message });
    } else if (spansCards(candidate, header, type)) {
      const message = `the rows are on several cards, but each card needs its own list; split the list, or add ${ignoring(candidate)}`;
      problems.push({ ...place, key, message });
    } else if (rank !== CHOSEN && candidate.values.some(isSquareRoot)) {
      const message = `this column names a square root, but is ignored; write that in the signal, as in 4-20mA sqrt, and add ${ignoring(candidate)}`;
      problems.push({ ...place, key, message });
    } else {
      const message = ignoredWarning(candidate);
      if (message) warnings.push({ ...place, key, message });
    }
    return { ...candidate, column: undefined };
  });
}
