// Files that retention has dropped, but that Windows would not delete because another program had
// them open. The catalog lists them, or the next start would add them back as unlisted history.
import { existsSync } from "node:fs";
import path from "node:path";
import { platform } from "../../platform/platform.js";
import { TIERS } from "../budget.js";
import type { Catalog, SegmentRow } from "./catalog.js";
import { deleteDatabase, segmentFileName, setAside } from "./folder.js";

const FACT = "undeleted";

type HeldFile = Pick<SegmentRow, "id" | "tier" | "isDamaged"> & { readonly bytes: number };

export class HeldFiles {
  private list: HeldFile[];

  constructor(
    private readonly folder: string,
    private readonly catalog: Catalog,
  ) {
    // An earlier release ignores this list, and may have added such a file back to the catalog.
    const entered = new Set(catalog.segments().map(({ id }) => id));
    this.list = parse(catalog.fact(FACT)).filter(({ id }) => !entered.has(id));
  }

  get bytes(): number {
    return this.list.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  get names(): string[] {
    return this.list.map(segmentFileName);
  }

  has(id: number): boolean {
    return this.list.some((file) => file.id === id);
  }

  /** Deletes the file first, since the catalog may need the freed space to record the deletion. */
  drop({ id, tier, isDamaged }: SegmentRow, bytes: number): void {
    const file = { id, tier, isDamaged, bytes };
    if (this.dispose(file)) {
      this.catalog.removeSegment(id);
      return;
    }
    const list = [...this.list, file];
    this.catalog.removeSegment(id, () => this.save(list));
    this.list = list;
  }

  /** Deletes the files that the other program has closed since. */
  catchUp(): void {
    const list = this.list.filter((file) => !this.dispose(file));
    if (list.length < this.list.length) this.save(list);
    this.list = list;
  }

  private save(list: readonly HeldFile[]): void {
    this.catalog.saveFact(FACT, JSON.stringify(list));
  }

  /** False if it is in use. */
  private dispose(segment: HeldFile): boolean {
    const file = path.join(this.folder, segmentFileName(segment));
    try {
      if (segment.isDamaged && existsSync(file)) setAside(file);
      else deleteDatabase(file);
      return true;
    } catch (error) {
      if (platform.files.isInUse(error)) return false;
      throw error;
    }
  }
}

/** A damaged list counts as empty. Its files then return to the catalog, and are dropped again. */
function parse(text = "[]"): HeldFile[] {
  try {
    return (JSON.parse(text) as HeldFile[]).filter(
      ({ id, tier, bytes }) => Number.isInteger(id) && TIERS.includes(tier) && bytes >= 0,
    );
  } catch {
    return [];
  }
}
