import { z } from "zod";
import type { Core } from "../../face/face.js";
import type { SeriesChoice } from "../../export/selection.js";
import type { ExportJob } from "../../export/worker.js";
import { splitTagPath, tagSeries } from "../../history/tag-series.js";
import { cardArgument, type ConsoleContext } from "../context.js";
import { csvOfSamples } from "../export.js";
import { labelOf, recordedPoint, spanArguments } from "../history-arguments.js";
import { argumentsOf, asCsv, type Call, type Handlers } from "../request.js";
import type { Turns } from "../turns.js";

export function exportHandlers(
  { core, settings: { dataDir } }: ConsoleContext,
  turns: Turns,
): Handlers<"/api/samples.csv" | "/api/capture.csv"> {
  const { history } = core;
  const ofCapture = z.object({ card: cardArgument(core), id: z.coerce.number().int().positive() });
  const ofSeries = spanArguments((path) => seriesChoice(core, path));

  /** The job is made after the flush, when history knows the series of every removed point. */
  async function exportSamples(call: Call, jobOf: () => ExportJob): Promise<Buffer> {
    const bytes = await turns.take("exports", call, async () => {
      await history.flush();
      return csvOfSamples(jobOf());
    });
    return asCsv(call, bytes);
  }

  return {
    "GET /api/samples.csv": (call) =>
      exportSamples(call, () => {
        const { tags: series, ...span } = argumentsOf(call, ofSeries);
        return { dataDir, series, ...span };
      }),

    "GET /api/capture.csv"(call) {
      const { card, id } = argumentsOf(call, ofCapture);
      const names = card.settings.inputs.map(({ input, name, tag }) => ({ input, name, tag }));
      return exportSamples(call, () => ({ dataDir, card: card.name, capture: id, names }));
    },
  };
}

function seriesChoice(core: Core, path: string): SeriesChoice | undefined {
  const point = recordedPoint(core, path);
  if (!point) return storedChoice(core, path);
  const { series, card, input, options } = point;
  const isSampled = options.history === "samples" && card !== undefined && input !== undefined;
  return { series, label: labelOf(point), sampled: isSampled ? { card, input } : undefined };
}

/** What has history but no point: a removed point or tag, or a part such as `TT-101.Sample`. */
function storedChoice({ history }: Core, path: string): SeriesChoice | undefined {
  const isStored = (series: string) => history.oldestOf(series) !== undefined;
  if (/^[#@=]/.test(path)) return undefined;
  if (isStored(path)) return { series: path, label: path };
  const { tag, part } = splitTagPath(path, (text) => isStored(tagSeries(text)));
  const series = tagSeries(tag, part);
  return isStored(series) ? { series, label: path } : undefined;
}
