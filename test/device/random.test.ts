// The card's points in stepped time, driven at random. served/random-cases.ts walks a real server.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Refusal } from "../../server/common/errors.js";
import type { CodeBlock } from "../../server/common/samples.js";
import { voltsPerCode } from "../../server/signals/conversion.js";
import type { Card } from "../../server/device/card.js";
import type { History } from "../../server/history/history.js";
import { addCardPoints } from "../../server/tags/card/card-points.js";
import { Owner } from "../../server/common/owner.js";
import { recordPoints } from "../../server/tags/recording.js";
import { memoryLog } from "../support/log.js";
import { twoDigits } from "../../server/config/schema/signals.js";
import { Registry } from "../../server/tags/registry.js";
import { openRig, samplesOf, type Rig } from "./rig.js";
import { faultsIn, isSignalOf, WALK_INPUTS, WALK_SIGNALS, WALK_START, walks } from "./walk.js";
import type { Entry, Step } from "./walk.js";

const SEED = Number(process.env.WALK_SEED ?? 9111);
const WALKS = Number(process.env.WALKS ?? 6);

const entriesOf = (block: CodeBlock) =>
  samplesOf(block).map(({ code, time }) => ({ time, volts: code * voltsPerCode(block) }));

/** A card's points, and each input's samples and gaps as history is told them. */
class Points {
  private readonly registry = new Registry();
  private readonly series = new Map<string, Entry[]>();
  readonly errors: unknown[] = [];

  attach(card: Card): void {
    const history = {
      recordSamples: (path, block) => this.entries(path).push(...entriesOf(block)),
      recordGap: (path, time) => {
        const entries = this.entries(path);
        if (entries.length > 0 && entries.at(-1)!.volts !== null)
          entries.push({ time, volts: null });
      },
      recordValue: () => undefined,
      recordCapture: () => undefined,
      lastCaptureOf: () => undefined,
    } as Partial<History> as History;
    addCardPoints(this.registry.scope("Card0"), card, history);
    const rethrow = (error: unknown) => {
      throw error;
    };
    recordPoints(this.registry, history, new Owner(memoryLog(), rethrow));
  }

  entries(path: string): Entry[] {
    if (!this.series.has(path)) this.series.set(path, []);
    return this.series.get(path)!;
  }

  /** Does not wait, since arming and single readings end only when time has passed. */
  write(path: string, value: number | boolean): void {
    const { write } = this.registry.points.get(`Card0.${path}`)!.options;
    const writing = async () => write!.apply(value, {} as never);
    writing().catch((error) => error instanceof Refusal || this.errors.push(error));
  }
}

async function take(rig: Rig, points: Points, { action, thenMs }: Step): Promise<void> {
  if (action === "stall") {
    await rig.simulator.stall(400);
  } else if (action === "replug") {
    await rig.unplug();
    await rig.plugIn();
  } else {
    points.write(...action);
  }
  await rig.step(0);
  await rig.step(thenMs);
}

async function walk(model: string, isPaced: boolean, steps: Step[]): Promise<Rig> {
  const points = new Points();
  const settings = { model, simulator: { signals: WALK_SIGNALS } };
  const rig = await openRig(settings, { prepare: (card) => points.attach(card) });
  for (const action of Object.entries(WALK_START)) points.write(...action);
  for (const step of steps) await take(rig, points, step);
  await rig.close();

  const { bits } = rig.card;
  const faults = WALK_INPUTS.flatMap((input) =>
    faultsIn(input, points.entries(`Card0.AI.${twoDigits(input)}.Sample`), bits, isPaced),
  );
  expect([...points.errors, ...faults]).toEqual([]);
  for (const { blocks, scansBefore, scansAfter } of rig.captures) {
    for (const block of blocks) {
      const volts = entriesOf(block).map((entry) => entry.volts);
      expect(volts).toHaveLength(scansBefore + scansAfter);
      expect([block.input, isSignalOf(block.input, volts, bits)]).toEqual([block.input, true]);
    }
  }
  return rig;
}

test.each([
  ["HR", "the pacer", 0],
  ["DG", "the pacer", 1],
  ["HR", "any clock", 2],
  ["DG", "any clock", 3],
])("on the %s under %s, no sample is misplaced and no gap unmarked", async (model, clock, at) => {
  const isPaced = clock === "the pacer";
  const seen = new Set<string>();
  const property = fc.asyncProperty(walks(isPaced, 80), async (steps) => {
    const rig = await walk(model, isPaced, steps);
    for (const kind of [...rig.eventKinds, ...rig.ends.map(({ reason }) => reason)]) seen.add(kind);
  });
  await fc.assert(property, { seed: SEED + at, numRuns: WALKS, endOnFailure: true });
  // The walks must reach what they are meant to try.
  expect([...seen]).toEqual(
    expect.arrayContaining(["overrun", "failure", "restart", "stop", "capture"]),
  );
});
