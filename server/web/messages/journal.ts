// The journal, as the browser searches and follows it. Times are milliseconds since 1970.

export type JournalKind = "alarm" | "batch" | "audit" | "system";

export interface JournalRow {
  /** The same for one event, whether it comes in a search page or as a new event. */
  readonly key: string;
  readonly time: number;
  readonly kind: JournalKind;
  readonly source: string;
  /** The tag that the event's source had at the time. */
  readonly tag?: string | undefined;
  readonly message: string;
  readonly user?: string | undefined;
  readonly comment?: string | undefined;
}

/** What one bounded step of a search has found, newest first. It may be nothing. */
export interface JournalPage {
  readonly rows: readonly JournalRow[];
  /** Absent at the end. Pass `after` to go on; `reached` is how far back the search has looked. */
  readonly next?: { readonly after: string; readonly reached: number | undefined } | undefined;
  /** Pass it to get the events that have come since this page was requested. */
  readonly mark: string;
}

export interface JournalNews {
  /** In the order in which they happened. Absent if they were too many, or the server has restarted. */
  readonly rows?: readonly JournalRow[] | undefined;
  readonly mark: string;
}
