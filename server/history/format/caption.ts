/**
 * The name and the unit that a signal had when its entries were recorded. Like a tenure, a caption
 * applies to whole extents. Entries from before format 3 have none.
 */
export interface Caption {
  /** The user's name for the signal. */
  readonly name?: string | undefined;
  readonly unit?: string | undefined;
}

/** A unit of NULL means that there is no caption, and an empty one that it has no unit. */
export interface CaptionColumns {
  readonly label?: string | null;
  readonly unit?: string | null;
}

export const CAPTION_COLUMNS = ["label TEXT", "unit TEXT"];

export function captionIn({ label, unit }: CaptionColumns): Caption | undefined {
  if (typeof unit !== "string") return undefined;
  return { name: label ?? undefined, unit: unit === "" ? undefined : unit };
}

export function columnsOfCaption(caption: Caption | undefined): Required<CaptionColumns> {
  return { label: caption?.name ?? null, unit: caption ? (caption.unit ?? "") : null };
}

export function isSameCaption(a: Caption | undefined, b: Caption | undefined): boolean {
  if (!a || !b) return a === b;
  return a.name === b.name && (a.unit ?? "") === (b.unit ?? "");
}

/** For a state that is repeated under a new tag. The name that goes with that tag is not known. */
export function unnamed(caption: Caption | undefined): Caption | undefined {
  return caption && { unit: caption.unit };
}
