// Keeps the totals from one run to the next: `totals.json` in the data folder.
import path from "node:path";
import { z } from "zod";
import type { Owner } from "../common/owner.js";
import { StateFile, type SaveStatus } from "../common/state-file.js";
import {
  isoFromTicks,
  steadyNow,
  steadyTimeOf,
  ticksAtSteady,
  ticksFromIso,
} from "../common/time.js";
import { operandsOf, partsOf, type Expression } from "../signals/formula/expression.js";
import { Integrator } from "./integrator.js";

/**
 * A crash loses what was counted since the last save. The total then reports that time as missed.
 */
const SAVE_INTERVAL_MS = 10_000;

const totalSchema = z.object({
  of: z.string(),
  sum: z.number(),
  missedSeconds: z.number().min(0),
  isIncomplete: z.boolean(),
  until: z.iso.datetime().optional(),
});
/** By each signal's tag in lower case, and in the order of its formula. */
const contentSchema = z.object({ totals: z.array(z.tuple([z.string(), z.array(totalSchema)])) });

const FORMAT = {
  version: 1,
  schema: contentSchema,
  subject: "the totals",
  ifLost: "the totals start from 0, and are Uncertain until they are reset",
  // An older total is Uncertain, and says how much time it has missed. That is better than none.
  whenOutdated: "keep" as const,
};

interface Total {
  /** What it integrates. */
  readonly of: string;
  readonly integrator: Integrator;
}

export class Totals {
  private readonly file: StateFile<typeof contentSchema>;
  private byTag: Map<string, Total[]>;
  private areLost: boolean;
  /** Most servers have no total, and get no file. */
  private hasFile: boolean;

  constructor(
    dataDir: string,
    private readonly owner: Owner,
  ) {
    this.file = new StateFile(path.join(dataDir, "totals.json"), FORMAT, owner.log);
    const content = this.file.load();
    this.byTag = new Map(content?.totals.map(([tag, totals]) => [tag, totals.map(restored)]));
    this.areLost = this.file.wasUnreadable;
    this.hasFile = content !== undefined;
    owner.every(SAVE_INTERVAL_MS, () => this.saveInBackground());
    owner.own(() => {
      this.saveInBackground();
      return this.file.close();
    });
  }

  get status(): SaveStatus {
    return this.file;
  }

  /** In the order of `partsOf`. */
  of(tag: string): Integrator[] {
    return (this.byTag.get(tag.toLowerCase()) ?? []).map(({ integrator }) => integrator);
  }

  /** Gives each total of these formulas its integrator, and forgets all others. */
  assign(formulas: readonly { tag: string; expression: Expression }[]): void {
    const before = this.byTag;
    const entries = formulas.map(({ tag, expression }) => {
      const key = tag.toLowerCase();
      return [key, this.carriedOver(expression, before.get(key) ?? [])] as const;
    });
    this.byTag = new Map(entries.filter(([, totals]) => totals.length > 0));
    this.areLost = false;
    // Save at once, or after a kill a new total would restart from 0 as if it had missed nothing.
    if ([...this.byTag.keys()].some((tag) => !before.has(tag))) this.saveInBackground();
    for (const [tag, totals] of [...before].filter(([key]) => !this.byTag.has(key))) {
      const sums = totals.map(({ integrator }) => integrator.count.sum).join(", ");
      this.owner.log.warn(
        `The settings no longer have the total ${tag}. The total() in its formula had reached ${sums}.`,
      );
    }
  }

  /** Resolves once the totals are on the disk, or their alarm says why not. */
  save(): Promise<void> {
    return this.file.save(this.gather());
  }

  private saveInBackground(): void {
    if (this.byTag.size > 0 || this.hasFile) this.file.saveInBackground(this.gather());
  }

  /** A total keeps its sum when its integrand changes, but is then marked incomplete. */
  private carriedOver(expression: Expression, old: readonly Total[]): Total[] {
    const wanted = integrandsOf(expression);
    const same = new Map<number, Total>();
    const left = [...old];
    wanted.forEach((of, place) => {
      const at = left.findIndex((total) => total.of === of);
      for (const total of at < 0 ? [] : left.splice(at, 1)) same.set(place, total);
    });
    return wanted.map((of, place) => {
      const kept = same.get(place);
      if (kept) return kept;
      const integrator = left.shift()?.integrator ?? new Integrator();
      // A new total beside older ones lacks what they have counted so far.
      integrator.count.isIncomplete ||= old.length > 0 || this.areLost;
      return { of, integrator };
    });
  }

  private gather(): z.output<typeof contentSchema> {
    this.hasFile = this.byTag.size > 0;
    return { totals: [...this.byTag].map(([tag, totals]) => [tag, totals.map(stored)]) };
  }
}

/** Each total's integrand, by its names and units. The input and scale behind a tag may change. */
function integrandsOf(expression: Expression): string[] {
  const totals = partsOf(expression).filter((part) => part.kind === "total");
  return totals.map(({ args: [integrand] }) => {
    const steps = partsOf(integrand).map((part) =>
      part.kind === "constant" ? part.value : "name" in part ? part.name : part.kind,
    );
    const operands = operandsOf(integrand).map(
      ({ name, unit = "" }) => `${name.toLowerCase()} [${unit}]`,
    );
    return [...steps, ...operands].join(" ");
  });
}

function stored({ of, integrator: { count } }: Total): z.output<typeof totalSchema> {
  const until = count.until === undefined ? undefined : isoFromTicks(ticksAtSteady(count.until));
  return { of, ...count, until };
}

/** Nothing was counted while the server was down. */
function restored({ of, until: text, ...count }: z.output<typeof totalSchema>): Total {
  const until =
    text === undefined ? undefined : Math.min(steadyTimeOf(ticksFromIso(text)), steadyNow());
  return { of, integrator: new Integrator({ ...count, until, isIncomplete: true }) };
}
