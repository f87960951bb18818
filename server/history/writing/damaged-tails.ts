import { writeFileSync } from "node:fs";
import path from "node:path";
import type { Archive } from "../files/archive.js";
import type { TailRow } from "../files/catalog.js";
import { damagedPath, syncToDisk } from "../files/folder.js";

/**
 * Moves the bytes of damaged tails to one file for each series. A tail that only lacks its scale
 * could otherwise become readable later, and would then run into the next entries without a gap.
 */
export function setTailsAside({ catalog, options }: Archive, damaged: readonly TailRow[]): void {
  const unreported = damaged.filter((tail) => bytesOf(tail).length > 0);
  for (const series of new Set(unreported.map((tail) => tail.series))) {
    const tails = unreported.filter((tail) => tail.series === series);
    const file = damagedPath(options.folder, `tail-${tails[0]?.id}.bin`);
    writeFileSync(file, Buffer.concat(tails.map(bytesOf)), { flush: true });
    syncToDisk(path.dirname(file));
    catalog.database.transaction(() => {
      for (const { id } of tails) catalog.emptyTail(id);
    });
    options.onDamage(
      `Part of the latest history of ${series} is damaged and appears as a gap. The damaged bytes are in ${file}. Check the disk.`,
    );
  }
}

function bytesOf({ chunk }: TailRow): Uint8Array {
  return ArrayBuffer.isView(chunk) ? (chunk as Uint8Array) : Buffer.from(String(chunk));
}
