import { z } from "zod";
import { Refusal, UserError } from "../../common/errors.js";
import { msFromTicks, type Ticks } from "../../common/time.js";
import type { History } from "../../history/history.js";
import { findBatch, readBatches, type Batch } from "../../journal/batches.js";
import { hasWords } from "../../journal/search.js";
import type { ConsoleContext } from "../context.js";
import { spanArguments, timeArgument } from "../history-arguments.js";
import type { BatchList, BatchRow } from "../messages/batches.js";
import { alarmReport } from "../report-alarms.js";
import { signalReport } from "../report-signal.js";
import { argumentsOf, type Handlers } from "../request.js";
import { trendSignal } from "../trend-signals.js";
import type { Turns } from "../turns.js";

const LISTED = 50;
const SEARCHED_AT_ONCE = 1000;

const ofList = z.object({
  text: z.string().max(200).default(""),
  /** In ticks, since two batches can begin in the same millisecond. */
  before: z
    .string()
    .regex(/^\d{1,18}$/, "expected the `next` of an earlier answer")
    .transform(BigInt)
    .optional(),
});
const ofBatch = z.object({ batch: z.string().max(200) });
const ofSpan = z
  .object({ from: timeArgument, to: timeArgument })
  .refine(({ from, to }) => from < to, { path: ["to"], error: "expected a time after from" });

export function batchHandlers(
  { core }: ConsoleContext,
  turns: Turns,
): Handlers<"/api/batches" | "/api/batch" | "/api/report-signals" | "/api/report-alarms"> {
  const { history } = core;
  const ofSignals = spanArguments((path) => trendSignal(core, path));

  return {
    "GET /api/batches"(call) {
      const { text, before } = argumentsOf(call, ofList);
      return turns.take("reads", call, (checkWanted) => search(history, text, before, checkWanted));
    },
    "GET /api/batch"(call) {
      const { batch } = argumentsOf(call, ofBatch);
      return turns.take("reads", call, () => findBatch(history, batch).then(rowOf, refuse));
    },
    "GET /api/report-signals"(call) {
      const { tags, ...span } = argumentsOf(call, ofSignals);
      return turns.take("reads", call, async (checkWanted) => {
        const reports = [];
        for (const signal of tags)
          reports.push(await signalReport(core, signal, span, checkWanted));
        return reports;
      });
    },
    "GET /api/report-alarms"(call) {
      const span = argumentsOf(call, ofSpan);
      return turns.take("reads", call, (checkWanted) => alarmReport(history, span, checkWanted));
    },
  };
}

async function search(
  history: History,
  text: string,
  before: Ticks | undefined,
  checkWanted: () => void,
): Promise<BatchList> {
  const limit = text === "" ? LISTED + 1 : SEARCHED_AT_ONCE;
  const isWanted = ({ number, name, note, user }: Batch) =>
    hasWords(`#${number} ${name} ${note} ${user}`, text);
  const found: Batch[] = [];
  let page: Batch[] | undefined;
  while (found.length <= LISTED && (page === undefined || page.length === limit)) {
    checkWanted();
    page = await readBatches(history, { to: page?.at(-1)?.from ?? before, limit });
    found.push(...page.filter(isWanted));
  }
  const next = found.length > LISTED ? String(found[LISTED - 1]?.from) : undefined;
  return { batches: found.slice(0, LISTED).map(rowOf), next };
}

function rowOf({ from, to, ...rest }: Batch): BatchRow {
  return { ...rest, from: msFromTicks(from), to: to === undefined ? undefined : msFromTicks(to) };
}

function refuse(error: unknown): never {
  throw error instanceof UserError ? new Refusal("unknown", error.message) : error;
}
