// What the server and the browser say to each other. Times are milliseconds since 1970.

export type Value = number | boolean | string;
/** The quality is an OPC UA status code. NaN travels as null. */
export type WireReading = readonly [value: Value | null, quality: number];

export interface Who {
  readonly name: string;
  readonly role: "observer" | "operator" | "engineer";
  readonly isLoggedIn: boolean;
}

export interface TagInfo {
  readonly label?: string | undefined;
  readonly unit?: string | undefined;
  readonly range?: readonly [low: number, high: number] | undefined;
  readonly states?: readonly [whenFalse: string, whenTrue: string] | undefined;
  readonly isTime?: true | undefined;
  /** Whether the one who asks may write it. */
  readonly mayWrite?: true | undefined;
}

export interface CardInfo {
  readonly name: string;
  readonly model: string;
  readonly isSimulated: boolean;
  readonly inputCount: number;
}

/** What changes only with the gain, the login or a restart. */
export interface Description {
  readonly revision: string;
  readonly version: string;
  readonly opcUaUrl: string;
  readonly historyMaxBytes: number;
  readonly who: Who;
  readonly cards: readonly CardInfo[];
  readonly tags: Readonly<Record<string, TagInfo>>;
  /** The user's names for groups of tags, such as `Card0.AO`. */
  readonly labels: Readonly<Record<string, string>>;
}

export interface AlarmRow {
  readonly path: string;
  readonly source: string;
  readonly message: string;
  readonly severity: number;
  readonly eventId: string;
  readonly since: number;
  readonly isActive: boolean;
  readonly isAcknowledged: boolean;
  readonly isShelved: boolean;
  readonly user: string;
  readonly comment: string;
}

/** One card and the server at one moment. */
export interface Snapshot {
  /** Differs from the description's once that is out of date. */
  readonly revision: string;
  readonly time: number;
  readonly readings: Readonly<Record<string, WireReading>>;
  /** Why the card does not work, if it does not. */
  readonly failure?: string | undefined;
  readonly alarms: readonly AlarmRow[];
}

/** The extremes of one input over a moment. Both are null from where it had no value. */
export type RecentBin = [time: number, low: number | null, high: number | null];

export interface Recent {
  readonly from: number;
  readonly to: number;
  readonly inputs: readonly (readonly RecentBin[])[];
}

/** Consecutive samples of one input. */
export interface Waveform {
  readonly input: number;
  readonly unit: string;
  /** The worst among the samples, or why there are none. */
  readonly quality: number;
  /** Float32 in base64: seconds from the newest sample, or from a capture's trigger. */
  readonly seconds: string;
  /** Float32 in base64; NaN where a sample is Bad. */
  readonly values: string;
}

export interface CaptureRow {
  readonly id: number;
  readonly triggerTime: number;
}

export type Mark = "good" | "uncertain" | "gap";

/** One tag's history, as columns of equal length. */
export interface Trend {
  /** 0 if these are the entries themselves; then the lows equal the highs. */
  readonly intervalMs: number;
  readonly isStepped: boolean;
  /** Milliseconds from the start of the range. The first and last may lie outside it. */
  readonly offsets: number[];
  readonly lows: (number | null)[];
  readonly highs: (number | null)[];
  /** Each holds until the next offset. */
  readonly marks: Mark[];
}

export interface EventRow {
  readonly time: number;
  readonly source: string;
  readonly message: string;
}

export interface ClientRow {
  readonly user: string;
  readonly role: string | null;
  readonly origin: string;
  readonly application: string;
  readonly protection: string;
  readonly since: number;
  readonly isLinked: boolean;
  readonly items: number;
}

export interface CertificateRow {
  readonly thumbprint: string;
  readonly name: string;
  readonly applicationUri?: string | undefined;
  readonly standing: "trusted" | "rejected" | "blocked";
  readonly isAuthority: boolean;
  readonly since: number;
  readonly expires: number;
}

export interface Clients {
  readonly clients: readonly ClientRow[];
  readonly certificates: readonly CertificateRow[];
  readonly own: { readonly thumbprint: string; readonly expires: number };
}

/** The answer of each `GET /api/...` that gives JSON. */
export interface Answers {
  plant: Description;
  live: Snapshot;
  recent: Recent;
  scope: Waveform[];
  captures: CaptureRow[];
  capture: Waveform[];
  trend: Trend[];
  events: EventRow[];
  clients: Clients;
}
