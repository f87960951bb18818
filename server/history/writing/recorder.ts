import { randomUUID } from "node:crypto";
import { isBad, Quality } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import type { HistorySettings } from "../../config/schema/history.js";
import {
  ageLimitMs,
  CHUNK_LIMITS,
  EVENT_TIERS,
  holdsEvents,
  mostRuns,
  TIERS,
  type Tier,
} from "../budget.js";
import type { TailRow } from "../files/catalog.js";
import type { Archive } from "../files/archive.js";
import type { Caption } from "../format/caption.js";
import { encodeChunk } from "../format/chunk.js";
import { captureRuns, captureSeries, eventRun } from "../format/records.js";
import { sliceRun, runsBetween, timeIn, valueRun, type CodeRun, type Run } from "../format/runs.js";
import type { CursorBatch, Thinning } from "../history.js";
import type {
  CaptureRecord,
  CursorEntry,
  Entry,
  SamplesEntry,
  TagsEntry,
  ValueEntry,
} from "../entry.js";
import { SeriesView } from "../reading/series-view.js";
import { viewOf } from "../reading/stored-view.js";
import { tagTracks } from "../reading/tag-tracks.js";
import type { Track } from "../reading/track.js";
import { signalOf } from "../tag-series.js";
import type { AgeClock } from "./age-clock.js";
import { closeOverlap, markOutage } from "./continuity.js";
import { closeLargestHeads } from "./commit-size.js";
import { setTailsAside } from "./damaged-tails.js";
import { Head, NO_ENTRIES } from "./head.js";
import type { Series } from "./series.js";
import { Tagger } from "./tagger.js";
import { TierWriter, type Sealed } from "./tier-writer.js";

/** With nothing to write, the time at which the server was last alive is still noted this often. */
const HEARTBEAT_MS = 5000;
/** How many conversions may gather before the unused ones are forgotten. */
const SPARE_CONVERSIONS = 500;

function entriesPerChunk(tier: Tier): number | undefined {
  if (holdsEvents(tier)) return CHUNK_LIMITS.events;
  if (tier === "captures") return 1;
  return tier === "samples" ? CHUNK_LIMITS.samples : undefined;
}

function useCaption(series: Series, caption: Caption | undefined): void {
  if (series.head.useCaption(caption)) series.isListed = false;
}

/**
 * Gathers entries and commits them: full chunks into segments, the rest as tails in the catalog.
 * The constructor recovers from a crash or a failure of the previous recorder. After an error a
 * recorder must not be used again.
 */
export class Recorder {
  readonly series = new Map<string, Series>();
  readonly writers: Readonly<Record<Tier, TierWriter>>;
  private readonly cursors = new Map<string, CursorBatch["position"]>();
  private readonly storeId: string;
  private readonly tagger: Tagger;
  private committedAge = -Infinity;
  private keptConversions = 0;

  constructor(
    private readonly archive: Archive,
    private readonly settings: HistorySettings,
    private readonly clock: AgeClock,
    now: Ticks,
  ) {
    const writers = TIERS.map((tier) => [tier, new TierWriter(archive, tier, settings)]);
    this.writers = Object.fromEntries(writers) as Record<Tier, TierWriter>;
    const { catalog } = archive;
    this.storeId = catalog.fact("id") ?? randomUUID();
    this.tagger = new Tagger(catalog.lastTenure());
    for (const row of catalog.series())
      this.add(row.name, row.tier, row.thinning, new Head(row, row.tenure, row.caption)).isListed =
        true;
    for (const { series, time } of catalog.latestTimes()) {
      const head = this.series.get(series)?.head;
      if (head && time > (head.latest ?? time)) head.latest = time;
    }
    const damaged = catalog.tails().filter((tail) => !this.restore(tail));
    setTailsAside(archive, damaged);
    const alive = BigInt(catalog.fact("alive") ?? 0);
    for (const series of this.series.values()) markOutage(series, alive, now);
  }

  record(entry: Entry): void {
    // The tags of an earlier run may have moved since, so record without tags until they are given.
    if (!this.tagger.assignment && (entry.kind === "samples" || entry.kind === "value"))
      this.recordTags({ kind: "tags", tags: new Map(), time: 0n });
    if (entry.kind === "samples") this.recordSamples(entry);
    else if (entry.kind === "tags") this.recordTags(entry);
    else if (entry.kind === "value") this.recordValue(entry);
    else if (entry.kind === "gap") this.recordGap(entry.series, entry.time);
    else if (entry.kind === "event")
      this.append(this.find(entry.series, EVENT_TIERS[entry.series]), eventRun(entry.event));
    else if (entry.kind === "capture") this.recordCapture(entry);
    else this.moveCursor(entry);
  }

  /** Puts everything on disk, and returns the bytes written. `isLast` leaves no tails. */
  commit(knownUntil: Ticks, isLast = false): number {
    const age = this.clock.now;
    this.advance(knownUntil);
    closeLargestHeads(this.series.values(), this.settings);
    const changed = [...this.series.values()].filter((series) => {
      const { head, tailAge = age } = series;
      const longest = Math.min(CHUNK_LIMITS.openMs, ageLimitMs(series.tier, this.settings) / 16);
      if (isLast || age - tailAge >= longest) head.close();
      return head.closed.length > 0 || head.ending.next > series.durable || !series.isListed;
    });
    const isIdle = changed.length === 0 && this.cursors.size === 0;
    if (isIdle && !isLast && age - this.committedAge < HEARTBEAT_MS) return 0;

    const sealed = TIERS.flatMap((tier) => {
      const chunks = changed
        .filter((series) => series.tier === tier)
        .flatMap(({ name, head }) => head.closed.map((chunk) => ({ series: name, chunk })));
      return this.writers[tier].sealCommit(chunks, age);
    });
    let bytes = sealed.reduce((sum, { bytes }) => sum + bytes, 0);
    const { catalog } = this.archive;
    catalog.database.transaction(() => {
      for (const result of sealed) this.enter(result);
      for (const series of changed) this.retireTails(series);
      for (const series of changed) bytes += this.saveTail(series, age);
      for (const [name, position] of this.cursors) catalog.saveCursor(name, position);
      if (!catalog.fact("id")) catalog.saveFact("id", this.storeId);
      catalog.saveFact("alive", String(knownUntil));
      catalog.saveFact("clock", this.clock.save());
    });
    this.cursors.clear();
    this.committedAge = age;
    return bytes;
  }

  /** Declares that no line or output has changed up to `now`, other than as recorded. */
  advance(now: Ticks): void {
    for (const series of this.series.values()) this.closeOverlap(series, now + 1n);
  }

  /**
   * Each reload may bring new conversions. A segment has its own, so the catalog and the memory need
   * only those of unsealed samples. Call it after a commit, and not during a read.
   */
  pruneConversions(): void {
    const { catalog, conversions } = this.archive;
    if (conversions.size < this.keptConversions + SPARE_CONVERSIONS) return;
    const runs = [...this.series.values()]
      .flatMap(({ head }) => head.chunks)
      .flatMap((chunk) => chunk.runs);
    const ids = new Set(runs.flatMap((run) => (run.kind === "codes" ? run.conversionId : [])));
    catalog.database.pruneConversions(ids);
    conversions.prune(ids);
    this.keptConversions = ids.size;
  }

  /** Lists sealed chunks in the catalog. Call it within a transaction of the catalog. */
  enter({ segment, extents }: Sealed): void {
    this.archive.catalog.saveSegment(segment);
    for (const extent of extents) this.archive.catalog.saveExtent(extent);
  }

  /** A position from before the catalog was rebuilt would skip the entries that reuse its numbers. */
  private moveCursor({ name, storeId, position }: CursorEntry): void {
    if (storeId === this.storeId)
      this.cursors.set(name, { ...this.cursors.get(name), ...position });
  }

  private recordTags(entry: TagsEntry): void {
    const isFirst = !this.tagger.assignment;
    const all = [...this.series.values()];
    const former = all.map(({ head }) => head.tenure);
    if (!isFirst) for (const series of all) this.closeOverlap(series, entry.time);
    this.tagger.assign(entry, all);
    // If the clock was set back, the tag may have entries ahead that another line recorded.
    for (const series of all.filter(({ head }, at) => isFirst || head.tenure !== former[at]))
      for (const { last } of this.tracksOfTag(series)) series.head.lookAheadTo(last);
  }

  /** The tracks of a line's or an output's tag. Empty for any other series. */
  private tracksOfTag({ name, tier, head }: Series): Track[] {
    const part = signalOf(name)?.part;
    if (tier !== "states" || !head.tenure || !part) return [];
    const [heads, { tag }] = [[...this.series.values()], head.tenure];
    const found = tagTracks(this.archive, heads, { tag, part }, this.tagger.assignment);
    return found.map(({ track }) => track);
  }

  /** A capture's number is the index of its two entries, plus one. */
  private recordCapture({ card, capture, number }: CaptureRecord): void {
    const [names, runs] = [captureSeries(card), captureRuns(capture)];
    const series = {
      info: this.find(names.info, "captures"),
      codes: this.find(names.codes, "captures"),
    };
    const { id = 0, isTentative = true } = number ?? {};
    const free = Math.max(series.info.head.ending.next, series.codes.head.ending.next);
    const index = isTentative ? Math.max(id - 1, free) : id - 1;
    for (const part of ["info", "codes"] as const) {
      const { head } = series[part];
      // A rebuilt catalog may already have this capture from a failed commit. Do not store it
      // twice.
      if (index < head.ending.next) continue;
      head.skipTo(index);
      this.append(series[part], runs[part]);
    }
  }

  private recordSamples(entry: SamplesEntry): void {
    const { block, conversion, junction } = entry;
    const { pacing, first, stride, codes } = block;
    const conversionId = this.archive.conversions.idOf(conversion);
    const run: CodeRun = { kind: "codes", pacing, first, stride, codes, conversionId, junction };
    const series = this.find(entry.series, "samples");
    useCaption(series, { name: entry.name, unit: conversion.unit });
    const { length } = run.codes;
    const step = Math.ceil(length / Math.ceil(length / CHUNK_LIMITS.samples));
    for (let start = 0; start < length; start += step) {
      this.append(series, sliceRun(run, start, Math.min(length, start + step)));
    }
  }

  private recordValue({ series: name, time, value, quality, thinning, caption }: ValueEntry): void {
    if (quality === Quality.dataLost) {
      this.recordGap(name, time);
      return;
    }
    const series = this.find(name, thinning ? "live" : "states", thinning);
    const number = isBad(quality) ? NaN : (value ?? NaN);
    // Do this before the caption changes: it records the previous state, in the previous unit.
    this.closeOverlap(series, time);
    useCaption(series, caption);
    this.append(series, valueRun(time, number, quality));
    if (!thinning) series.held = { value: number, quality };
  }

  private recordGap(name: string, time: Ticks): void {
    const series = this.series.get(name);
    if (!series) return;
    this.closeOverlap(series, time);
    series.head.appendGap(time);
  }

  private closeOverlap(series: Series, time: Ticks): void {
    closeOverlap(series, time, () => {
      const own = viewOf(this.archive, series.name, series.head.chunks).tracks;
      return new SeriesView([...own, ...this.tracksOfTag(series)], () => undefined);
    });
  }

  private append(series: Series, run: Run): void {
    const { head, tier } = series;
    this.closeOverlap(series, timeIn(run, 0));
    head.append(run);
    if (!head.open) return;
    const runs = mostRuns(this.settings);
    const limit = entriesPerChunk(tier) ?? runs;
    if (head.open.count >= limit || head.open.runs.length >= runs) head.close();
  }

  /** A series of samples or live values keeps its tier when it is given a plain reading. */
  private find(name: string, tier: Tier, thinning: Thinning | null = null): Series {
    const series =
      this.series.get(name) ??
      this.add(name, tier, thinning, new Head(NO_ENTRIES, this.tagger.firstTenureOf(name)));
    if (tier !== "states" && (series.tier !== tier || series.thinning !== thinning)) {
      Object.assign(series, { tier, thinning, isListed: false });
    }
    return series;
  }

  private add(name: string, tier: Tier, thinning: Thinning | null, head: Head): Series {
    const series: Series = {
      name,
      tier,
      thinning,
      head,
      durable: head.ending.next,
      tails: [],
      tailAge: undefined,
      isListed: false,
    };
    this.series.set(name, series);
    return series;
  }

  /** False if the tail is damaged. */
  private restore(tail: TailRow): boolean {
    const series = this.series.get(tail.series);
    if (!series) return true;
    const isWhole = series.head.restore(tail, this.archive.conversions);
    series.tails.push(tail.id);
    series.tailAge ??= this.clock.now;
    series.durable = series.head.ending.next;
    return isWhole;
  }

  private retireTails(series: Series): void {
    const { name, tier, thinning, head } = series;
    const hasSealed = head.closed.length > 0;
    if (hasSealed || !series.isListed) {
      const { closedEnding, tenure, caption } = head;
      this.archive.catalog.saveSeries({ ...closedEnding, name, tier, thinning, tenure, caption });
    }
    series.isListed = true;
    if (!hasSealed) return;
    this.archive.catalog.removeTails(series.tails);
    head.closed = [];
    Object.assign(series, { tails: [], tailAge: undefined, durable: head.closedEnding.next });
  }

  private saveTail(series: Series, age: number): number {
    const { catalog, conversions } = this.archive;
    const { open, ending } = series.head;
    const index = series.durable;
    series.durable = ending.next;
    if (!open || index === ending.next) return 0;
    const runs = runsBetween(open, index);
    const bytes = encodeChunk({ index, runs });
    catalog.database.saveConversions(runs, conversions);
    series.tails.push(catalog.addTail(series.name, ending.next - index, bytes));
    series.tailAge ??= age;
    return bytes.length;
  }
}
