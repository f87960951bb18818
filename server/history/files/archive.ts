import { existsSync } from "node:fs";
import path from "node:path";
import { messageOf } from "../../common/errors.js";
import { platform } from "../../platform/platform.js";
import { Conversions } from "../format/conversions.js";
import { Catalog, type SegmentRow } from "./catalog.js";
import { isDamage, type Database } from "./database.js";
import {
  CATALOG_FILE,
  deleteDatabase,
  listSegmentFiles,
  segmentFileName,
  setAside,
  sizeOnDisk,
  type SegmentName,
} from "./folder.js";
import { HeldFiles } from "./held-files.js";
import { Segment } from "./segment.js";

/**
 * A trend of a year passes through about 30 files, and opening one costs as much as 20 chunks.
 * An export or a backup keeps fewer open, because retention cannot free the space of those.
 */
const MOST_OPEN_FOR_READING = { byServer: 32, byOthers: 8 };

export interface ArchiveOptions {
  readonly folder: string;
  /** The size of the write-ahead logs. Without it, the archive is read-only. */
  readonly logBytes?: number;
  /** Called once for each file, with a sentence for the user. */
  readonly onDamage: (message: string) => void;
}

/** The files of one history folder: the catalog, and the segments, opened as they are needed. */
export class Archive {
  readonly conversions = new Conversions();
  readonly catalog: Catalog;
  readonly held: HeldFiles;
  /** By id, oldest first. */
  readonly segments = new Map<number, SegmentRow>();
  private readonly writing = new Map<number, Segment>();
  /** The least recently used comes first. */
  private readonly reading = new Map<number, Segment>();
  private readonly closedSizes = new Map<number, number>();
  private logBytes: number;

  constructor(readonly options: ArchiveOptions) {
    const { logBytes } = options;
    this.logBytes = logBytes ?? 0;
    const file = path.join(options.folder, CATALOG_FILE);
    this.catalog = logBytes ? Catalog.forWriting(file, logBytes) : Catalog.forReading(file);
    try {
      // Damage in a part that recording never reads would otherwise stop every backup.
      if (logBytes) this.catalog.database.verify();
      this.refresh();
      this.held = new HeldFiles(options.folder, this.catalog);
      if (logBytes) this.rollBackInterrupted();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  private get isWritable(): boolean {
    return this.options.logBytes !== undefined;
  }

  /** Loads the segments and conversions that another process has added. */
  refresh(): void {
    this.catalog.database.loadConversions(this.conversions);
    for (const row of this.catalog.segments()) {
      if (!this.segments.has(row.id)) this.segments.set(row.id, row);
    }
  }

  fileOf(segment: SegmentName): string {
    return path.join(this.options.folder, segmentFileName(segment));
  }

  /** Undefined if the file is gone, or so damaged that it had to be set aside. */
  forReading(id: number): Segment | undefined {
    const row = this.segments.get(id);
    if (!row) return undefined;
    const open = this.writing.get(id);
    if (open) return open;
    const segment = this.reading.get(id) ?? this.open(row);
    if (!segment) return undefined;
    this.reading.delete(id);
    this.reading.set(id, segment);
    const [leastUsed = id] = this.reading.keys();
    const most = MOST_OPEN_FOR_READING[this.isWritable ? "byServer" : "byOthers"];
    if (this.reading.size > most) this.release(leastUsed);
    return segment;
  }

  /** Undefined if the file is gone, or the part that is read is damaged. */
  read<Result>(id: number, read: (segment: Segment) => Result): Result | undefined {
    const segment = this.forReading(id);
    try {
      return segment && read(segment);
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.reportDamage(id, error);
      return undefined;
    }
  }

  forWriting(row: SegmentRow): Segment {
    const open = this.writing.get(row.id);
    if (open) return open;
    this.release(row.id);
    const segment = Segment.forWriting(this.fileOf(row), this.logBytes);
    this.writing.set(row.id, segment);
    return segment;
  }

  add(fields: Omit<SegmentRow, "id"> & { id: number | null }): SegmentRow {
    const row = { ...fields, id: this.catalog.saveSegment(fields) };
    this.segments.set(row.id, row);
    return row;
  }

  /** The segment leaves the catalog at once, even if its file cannot be deleted yet. */
  remove(row: SegmentRow): void {
    const bytes = this.sizeOf(row);
    this.release(row.id);
    this.held.drop(row, bytes);
    this.segments.delete(row.id);
  }

  /** Whether another program keeps the segment from being opened. */
  isLocked(row: SegmentRow): boolean {
    const isOpen = this.writing.has(row.id) || this.reading.has(row.id);
    return !isOpen && platform.files.isLocked(this.fileOf(row), "read");
  }

  /** Part of a segment cannot be read. The rest is still served, and the file is never deleted. */
  reportDamage(id: number, error: unknown): void {
    const row = this.segments.get(id);
    if (!row || row.isDamaged) return;
    this.markDamaged(row);
    this.options.onDamage(
      `Part of the history file ${this.fileOf(row)} is damaged (${messageOf(error)}) and appears as a gap. The rest can still be read. When the file expires, it will be moved to the folder "damaged" instead of being deleted. Check the disk.`,
    );
  }

  /** Nothing in a segment can be read. */
  giveUp(id: number, error: unknown): void {
    const row = this.segments.get(id);
    if (!row) return;
    this.release(id);
    const file = this.fileOf(row);
    const wasReported = row.isDamaged;
    this.markDamaged(row);
    const target = this.isWritable ? setAsideUnlessInUse(file) : undefined;
    if (target === undefined && wasReported) return;
    const moved = target === undefined ? "" : ` It was moved to ${target}.`;
    this.options.onDamage(
      `The history file ${file} is damaged (${messageOf(error)}), and its data appears as a gap.${moved} Check the disk.`,
    );
  }

  /** The files being written that have been deleted or replaced. */
  displaced(): Database[] {
    const open = [this.catalog, ...this.writing.values()].map(({ database }) => database);
    return open.filter(({ isDisplaced }) => isDisplaced);
  }

  /** Returns the segments' files that are gone, each only once. */
  takeMissing(): string[] {
    const present = new Set(listSegmentFiles(this.options.folder).map(({ id }) => id));
    const missing = [...this.segments.values()].filter(
      ({ id, isDamaged }) =>
        !present.has(id) && !isDamaged && this.catalog.extentsIn(id).length > 0,
    );
    for (const row of missing) {
      this.release(row.id);
      this.markDamaged(row);
    }
    return missing.map(segmentFileName);
  }

  /** What the segment's content takes, or will once its log is folded in. */
  sizeOf(row: SegmentRow): number {
    const size =
      this.writing.get(row.id)?.database.contentBytes ??
      this.closedSizes.get(row.id) ??
      sizeOnDisk(this.fileOf(row));
    if (!this.writing.has(row.id)) this.closedSizes.set(row.id, size);
    return size;
  }

  /** The bytes besides the segments' content: the catalog, and the logs of files being written. */
  get overheadBytes(): number {
    let bytes = sizeOnDisk(path.join(this.options.folder, CATALOG_FILE));
    for (const row of this.segments.values()) {
      if (this.writing.has(row.id)) bytes += sizeOnDisk(this.fileOf(row), ["-wal", "-shm"]);
    }
    return bytes;
  }

  limitLogs(logBytes: number): void {
    this.logBytes = logBytes;
    for (const { database } of [this.catalog, ...this.writing.values()])
      database.limitLog(logBytes);
  }

  /** Makes `overheadBytes` as small as it can be. */
  shrink(): void {
    for (const { database } of [this.catalog, ...this.writing.values()]) database.shrink();
  }

  /** Closes the segment's file, if it is open. */
  release(id: number): void {
    (this.writing.get(id) ?? this.reading.get(id))?.database.close();
    this.writing.delete(id);
    this.reading.delete(id);
    this.closedSizes.delete(id);
  }

  close(): void {
    for (const id of [...this.writing.keys(), ...this.reading.keys()]) this.release(id);
    this.catalog.database.close();
  }

  /**
   * A crash while a file is opened or closed leaves a journal, which a read-only reader cannot roll
   * back. So the server does that here.
   */
  private rollBackInterrupted(): void {
    for (const row of [...this.segments.values()]) {
      if (!existsSync(`${this.fileOf(row)}-journal`)) continue;
      // A file that holds nothing yet may be half made, which is no damage.
      const isUnused = !row.isDamaged && this.catalog.extentsIn(row.id).length === 0;
      if (isUnused) deleteDatabase(this.fileOf(row));
      else this.forReading(row.id);
    }
  }

  private open(row: SegmentRow): Segment | undefined {
    const file = this.fileOf(row);
    if (!existsSync(file)) return undefined;
    let segment: Segment | undefined;
    try {
      segment = Segment.forReading(file, this.isWritable);
      segment.database.loadConversions(this.conversions);
      return segment;
    } catch (error) {
      segment?.database.close();
      if (!isDamage(error)) throw error;
      this.giveUp(row.id, error);
      return undefined;
    }
  }

  private markDamaged(row: SegmentRow): void {
    row.isDamaged = true;
    try {
      if (this.isWritable) this.catalog.saveSegment(row);
    } catch {
      // The next commit meets the same fault and reports it. The read can go on.
    }
  }
}

/** A file that is in use is moved when it is next read, or else by retention. */
function setAsideUnlessInUse(file: string): string | undefined {
  try {
    return setAside(file);
  } catch (error) {
    if (platform.files.isInUse(error)) return undefined;
    throw error;
  }
}
