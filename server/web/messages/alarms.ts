// Alarms, as the browser gets them. Times are milliseconds since 1970.

/** One that is active, unacknowledged or shelved. */
export interface AlarmRow {
  readonly path: string;
  readonly source: string;
  readonly tag?: string | undefined;
  /** For an alarm that has cleared unacknowledged, the message from when it was raised. */
  readonly message: string;
  readonly severity: number;
  readonly eventId: string;
  /** When it last became active, or cleared. */
  readonly since: number;
  /** These two are given once it has cleared unacknowledged. */
  readonly tripTime?: number | undefined;
  readonly peak?: PeakInfo | undefined;
  readonly isActive: boolean;
  readonly isAcknowledged: boolean;
  readonly isShelved: boolean;
  /** The end of its shelving. One that is `isOneShot` ends sooner if it clears. */
  readonly shelved?: { readonly until: number; readonly isOneShot: boolean } | undefined;
  readonly user: string;
  readonly comment: string;
}

/** The furthest value beyond a limit. */
export interface PeakInfo {
  readonly side: "low" | "high";
  readonly value: number;
  readonly unit: string;
  /** The signal may have gone further than the converter can tell. */
  readonly isClipped: boolean;
}

/** Any alarm, in whatever state. */
export interface AlarmInfo {
  readonly path: string;
  readonly source: string;
  readonly tag?: string | undefined;
  /** Only of an alarm on limits. */
  readonly level?: LevelInfo | undefined;
}

export type LimitName = "lowLow" | "low" | "high" | "highHigh";

export interface LevelInfo {
  /** The path of the signal's live value. */
  readonly live: string;
  readonly value: number | null;
  readonly quality: number;
  readonly unit: string;
  readonly limits: Partial<Record<LimitName, LimitInfo>>;
}

export interface LimitInfo {
  /** Of the variable to write. */
  readonly path: string;
  readonly value: number;
  /** As the settings have it. It differs once a client has written another. */
  readonly configured: number;
}
