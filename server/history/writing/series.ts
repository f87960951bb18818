import type { Quality } from "../../common/quality.js";
import type { Tier } from "../budget.js";
import type { Thinning } from "../history.js";
import type { Head } from "./head.js";

/** What the recorder keeps in memory for one series. */
export interface Series {
  readonly name: string;
  tier: Tier;
  thinning: Thinning | null;
  readonly head: Head;
  /** The number of the first entry that is not on disk. */
  durable: number;
  /** The rows that hold the open chunk's entries, and the age at which the first was written. */
  tails: number[];
  tailAge: number | undefined;
  /** Whether the catalog has its tier and thinning. */
  isListed: boolean;
  /** The reading that a line or an output has held since its last entry, unless that is a gap. */
  held?: { readonly value: number; readonly quality: Quality };
}
