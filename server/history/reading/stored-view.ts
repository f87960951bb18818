import type { Archive } from "../files/archive.js";
import type { Chunk } from "../format/runs.js";
import { ExtentTrack } from "./extent-track.js";
import { SeriesView } from "./series-view.js";
import { memoryTrack } from "./track.js";

/** A series' sealed chunks, followed by those that are given. */
export function viewOf(
  archive: Archive,
  series: string,
  unsealed: readonly Chunk[],
  yieldToRecording: () => void = () => undefined,
): SeriesView {
  const tracks = [
    ...archive.catalog.extentsOf(series).map((extent) => new ExtentTrack(archive, extent)),
    ...unsealed.map((chunk) => memoryTrack(chunk, archive.conversions)),
  ];
  return new SeriesView(tracks, yieldToRecording);
}
