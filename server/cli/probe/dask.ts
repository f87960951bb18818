// What `probe` says of ADLINK's library, and of the cards that it opens through it.
import { UserError } from "../../common/errors.js";
import type { LibraryStatus } from "../../device/backends/dask/library.js";
import { surveyIndexes, type SurveyedIndex } from "../../device/backends/dask/survey.js";

const OPENING_WARNING = `Opening each card through ADLINK's library. ITS OUTPUTS MAY MOVE, and are not restored.
A card that a pci9111 server is using is skipped. A card that any other program is using is NOT skipped.`;

export function describeLibrary({ file, problem }: LibraryStatus): string {
  if (file === undefined) {
    return `backend dask: not ready\n  ${problem}\n  This back end cannot search for cards without the library.`;
  }
  return `backend dask: the library is usable
  Library:   ${file}
  Cards:     not searched for, since the library finds a card only by opening it, which may move its outputs.
             When that is safe, run: pci9111 probe --open`;
}

/** Reports each card once it has been opened. Throws if there is none, or if one was refused. */
export async function openEachCard(
  library: string,
  print: (text: string) => Promise<void>,
): Promise<void> {
  await print(`${OPENING_WARNING}\nLibrary: ${library}`);
  const refused: number[] = [];
  for (const card of surveyIndexes(library)) {
    if (card.found === false && card.index === 0) {
      throw new UserError(`No card was found. ${card.why}`);
    }
    if (card.found === "refused") refused.push(card.index);
    await print(`\n${describeIndex(card)}`);
  }
  if (refused.length > 0) throw new UserError(`Not probed: index ${refused.join(", ")}.`);
}

function describeIndex(card: SurveyedIndex): string {
  if (card.found === false) return `No card answers at index ${card.index}.`;
  if (card.found === "refused") {
    const heading = card.isInUse ? "is in use, and was not opened" : "failed";
    return `Index ${card.index} ${heading}\n  ${card.why}`;
  }
  const { guessedModel, reservedKibibytes, neededKibibytes } = card;
  const memory =
    reservedKibibytes >= neededKibibytes
      ? "enough for the full rate"
      : `less than the ${neededKibibytes} KiB recommended for the full rate.\n             Reserve more with PciUtil on Windows or dask_conf on Linux, and restart the PC`;
  return `PCI-9111 at index ${card.index}
  Model:     ${guessedModel === null ? "unknown; take it from the card's label" : `probably ${guessedModel}`}
  Ports:     from 0x${card.basePort.toString(16)}
  Memory:    ${reservedKibibytes} KiB reserved by the driver, ${memory}.`;
}
