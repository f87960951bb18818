// A lowered limit that would immediately delete most of the stored data is usually a typing
// mistake. It is held back, which means not applied, until `history.confirm` repeats it.
import type { Problem } from "../../config/schema/acquisition-rules.js";
import type { HistoryLimits, HistorySettings } from "../../config/schema/history.js";
import {
  ageLimitMs,
  FILES_PER_AGE_LIMIT,
  fileSizeLimit,
  TIER_CONTENTS,
  TIERS,
  type Tier,
} from "../budget.js";
import type { Archive } from "../files/archive.js";
import type { Catalog } from "../files/catalog.js";
import { freeBytes } from "../files/folder.js";
import { LIMIT_NAMES, limitText, roughSize, type LimitName } from "../limit-text.js";
import type { AgeClock } from "./age-clock.js";
import { bytesOf, firstToGo, sizedFiles, type SizedFile } from "./surplus.js";

const THEN = "Then reload or restart the server.";
const FACT = "limits";
/** Stands in for an earlier age limit that is not known: a hundred years. */
const NO_AGE_LIMIT = 36_500 * 86_400_000;
const LEAST_ROOM_TO_GROW = 2e9;
/** Roughly what the catalog, the logs and the next commit need, unless `maxSize` is tiny. */
const OVERHEAD_BYTES = 4e6;

interface LimitsRecord {
  /** The limits in effect. */
  readonly limits: HistoryLimits;
  /** The values of the settings that await confirmation. */
  readonly held: Partial<HistoryLimits>;
}

export interface GuardedLimits extends LimitsRecord {
  readonly warning: string | undefined;
  /** For each held limit, what it would do. */
  readonly harms: Partial<Record<LimitName, string>>;
}

interface Loss {
  readonly what: string;
  readonly lost: number;
  readonly stored: number;
}

/** The settings, but with the earlier value of each limit that awaits confirmation. Changes nothing. */
export function guardLimits(
  archive: Archive,
  { confirm, ...wanted }: HistorySettings,
  clock: AgeClock,
): GuardedLimits {
  const files = sizedFiles(archive);
  const record = loadLimits(archive.catalog);
  const earlier = record?.limits ?? presumedLimits(archive, wanted, clock);
  const limits = { ...earlier };
  const held: Partial<HistoryLimits> = {};
  const harms: GuardedLimits["harms"] = {};
  const sentences: string[] = [];
  for (const name of LIMIT_NAMES) {
    const value = wanted[name];
    const lowered = { ...limits, [name]: value };
    const losses =
      name === "maxSize"
        ? [lossBySize(files, lowered, clock.now)]
        : TIERS.map((tier) => lossByAge(tier, files, [limits, lowered], clock.now));
    const grave = losses.filter(({ lost, stored }) => lost > stored / 2);
    // Once held, a value stays held, though the store may change until it would lose less.
    const isGrave = grave.length > 0 || record?.held[name] === value;
    if (value < earlier[name] && isGrave && confirm?.[name] !== value) {
      held[name] = value;
      harms[name] = harmOf(name, value, grave);
      sentences.push(heldSentence(harms[name], name, earlier[name]));
    } else limits[name] = value;
  }
  const warning =
    sentences.length > 0 ? [...sentences, confirmation(held), THEN].join(" ") : undefined;
  return { limits, held, warning, harms };
}

/** Why a reload cannot set these limits. A limit that is already held back does not block it. */
export function limitProblems({ held, harms }: GuardedLimits, inForce: GuardedLimits): Problem[] {
  return LIMIT_NAMES.flatMap((name) => {
    const [value, harm] = [held[name], harms[name]];
    if (value === undefined || value === inForce.held[name]) return [];
    return [{ key: `history.${name}`, message: `${harm}. ${confirmation({ [name]: value })}` }];
  });
}

/** Call it before the first commit, which changes the ages that `presumedLimits` relies on. */
export function saveLimits(catalog: Catalog, { limits, held }: LimitsRecord): void {
  const text = JSON.stringify({ limits, held });
  if (catalog.fact(FACT) !== text) catalog.saveFact(FACT, text);
}

/** A record that is damaged counts as none. */
function loadLimits(catalog: Catalog): LimitsRecord | undefined {
  const text = catalog.fact(FACT);
  if (text === undefined) return undefined;
  try {
    const { limits, held } = JSON.parse(text) as LimitsRecord;
    return LIMIT_NAMES.every((name) => limits[name] > 0)
      ? { limits, held: { ...held } }
      : undefined;
  } catch {
    return undefined;
  }
}

/**
 * If the catalog has no saved limits: limits that delete nothing, except data that has expired
 * since the last run.
 */
function presumedLimits(archive: Archive, wanted: HistoryLimits, clock: AgeClock): HistoryLimits {
  const limits = { ...wanted, maxSize: Math.max(wanted.maxSize, presumedSize(archive)) };
  for (const { tier, openedAge, writtenAge } of archive.segments.values()) {
    for (const name of ageLimitsOf(tier)) {
      // A file that covers too long a time, or should already have been deleted, shows that the
      // earlier limit was longer than this one.
      const longestSpan = wanted[name] / FILES_PER_AGE_LIMIT;
      const wasOverdue = clock.savedAge - writtenAge > wanted[name] + longestSpan;
      if (writtenAge - openedAge > longestSpan || wasOverdue) limits[name] = NO_AGE_LIMIT;
    }
  }
  return limits;
}

function ageLimitsOf(tier: Tier): LimitName[] {
  if (tier === "samples") return ["keepSamples"];
  if (tier === "captures") return ["keepCaptures"];
  return tier === "live" ? ["keepValues", "thinAfter"] : ["keepValues"];
}

/** A size that lets history double or grow by 2 GB, but use at most half of the free disk space. */
function presumedSize(archive: Archive): number {
  const bytes = bytesOf(sizedFiles(archive)) + archive.overheadBytes;
  const free = freeBytes(archive.options.folder);
  const growth = Math.min(Math.max(bytes, LEAST_ROOM_TO_GROW), free / 2);
  return 1e6 * Math.ceil((bytes + Math.max(growth, bytes / 16 + OVERHEAD_BYTES)) / 1e6);
}

/** A file that is partly too old counts in proportion: it is closed at once, and soon deleted. */
function lossByAge(
  tier: Tier,
  files: readonly SizedFile[],
  [before, after]: readonly [HistoryLimits, HistoryLimits],
  now: number,
): Loss {
  const keptUnder = (limits: HistoryLimits) => {
    const oldest = now - ageLimitMs(tier, limits);
    let kept = 0;
    for (const { row, bytes } of files) {
      if (row.tier !== tier || row.writtenAge < oldest) continue;
      const span = row.writtenAge - row.openedAge;
      kept += row.openedAge >= oldest ? bytes : (bytes * (row.writtenAge - oldest)) / span;
    }
    return kept;
  };
  const stored = keptUnder(before);
  return { what: TIER_CONTENTS[tier], lost: stored - keptUnder(after), stored };
}

function lossBySize(files: readonly SizedFile[], limits: HistoryLimits, now: number): Loss {
  const { maxSize } = limits;
  const room = maxSize - fileSizeLimit(limits) - Math.min(OVERHEAD_BYTES, maxSize / 4);
  const kept = files.filter(
    ({ row }) => row.tier === "live" || now - row.writtenAge <= ageLimitMs(row.tier, limits),
  );
  const stored = bytesOf(kept);
  for (let file; bytesOf(kept) > room && (file = firstToGo(kept, limits));) {
    kept.splice(kept.indexOf(file), 1);
  }
  return { what: "history", lost: stored - bytesOf(kept), stored };
}

function harmOf(name: LimitName, value: number, losses: Loss[]): string {
  const amounts = losses.map(
    ({ what, lost, stored }) =>
      `${Math.round((100 * lost) / stored)} % of the ${roughSize(stored)} of ${what}`,
  );
  const harm = `${name === "thinAfter" ? "thin" : "delete"} ${amounts.join(", ") || "history"}`;
  return `\`${limitText(name, value)}\` would immediately ${harm}`;
}

function heldSentence(harm: string, name: LimitName, earlier: number): string {
  const instead = earlier === NO_AGE_LIMIT ? "no such limit" : `\`${limitText(name, earlier)}\``;
  return `${harm}, so it is not applied: recording continues with ${instead}.`;
}

function confirmation(held: Partial<HistoryLimits>): string {
  const values = LIMIT_NAMES.flatMap((name) => (held[name] ? [limitText(name, held[name])] : []));
  return `Correct the settings or, if you intend this, add \`confirm: { ${values.join(", ")} }\` under \`history\`.`;
}
