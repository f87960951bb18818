// What the server and the browser say to each other. Times are milliseconds since 1970.

import type { Trend } from "../history/trend-rows.js";
import type { AlarmInfo, AlarmRow } from "./messages/alarms.js";
import type { AlarmReport, BatchList, BatchRow, SignalReport } from "./messages/batches.js";
import type { CaptureFacts, CaptureRow } from "./messages/captures.js";
import type { Clients } from "./messages/clients.js";
import type { JournalNews, JournalPage } from "./messages/journal.js";
import type { PreviewResult } from "./messages/settings.js";
import type { HeartbeatSender } from "./messages/heartbeat.js";

export type { Basis, Figures, Trend, TrendPart, TrendRow } from "../history/trend-rows.js";
export type { AlarmRow };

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
  /** The plant's tag and description of the signal that it belongs to. */
  readonly tag?: string | undefined;
  readonly description?: string | undefined;
  /** A plant's tag or a variable below one. */
  readonly isOfTag?: true | undefined;
  /** A tag, or a variable below one, that mirrors a card's point and is not calculated. */
  readonly isMirror?: true | undefined;
  readonly unit?: string | undefined;
  readonly range?: readonly [low: number, high: number] | undefined;
  readonly states?: readonly [whenFalse: string, whenTrue: string] | undefined;
  /** Absent for the server's own points, and for tags that belong to no card. */
  readonly card?: string | undefined;
  /** For a variable of a tag or of an alarm: the path of the signal behind it. */
  readonly signal?: string | undefined;
  /** A waveform, which has no live reading here. */
  readonly isArray?: true | undefined;
  readonly isTime?: true | undefined;
  /** Whether the one who asks may write it. */
  readonly mayWrite?: true | undefined;
}

/** Something that has a history: an input, an output, a line or a tag. */
export interface SignalInfo {
  readonly path: string;
  readonly card?: string | undefined;
  /** The paths of the point with its live value, and of the one with its most detailed history. */
  readonly live: string;
  readonly recorded: string;
  readonly isBoolean: boolean;
}

export interface CardInfo {
  readonly name: string;
  readonly model: string;
  readonly isSimulated: boolean;
  readonly inputCount: number;
}

/** What changes only with the gain, the login, a reload or a restart. */
export interface Description {
  /** New at each start. Another server, with another history, may have taken over the address. */
  readonly runId: string;
  readonly revision: string;
  readonly version: string;
  readonly hostName: string;
  readonly opcUaUrl: string;
  readonly historyMaxBytes: number;
  readonly who: Who;
  readonly cards: readonly CardInfo[];
  readonly tags: Readonly<Record<string, TagInfo>>;
  readonly signals: readonly SignalInfo[];
  /** The user's names for groups of tags, such as `Card0.AO`. */
  readonly labels: Readonly<Record<string, string>>;
}

export type Readings = Readonly<Record<string, WireReading>>;

/** The values at one moment: of one card or all, of the server, and of tags with no card. */
export interface Snapshot {
  /** Differs from the description's once that is out of date. */
  readonly revision: string;
  readonly time: number;
  /** What most pages show. `readings` gives any other. */
  readonly readings: Readings;
  /** The paths of the inputs that carry AC, whose RMS says more than their mean. */
  readonly alternating: readonly string[];
  /** Why a card does not work, by its name. */
  readonly failures: Readonly<Record<string, string>>;
  /** The failure of the card that was asked for. */
  readonly failure?: string | undefined;
  /** The tags of the interlocks that hold an output now, by the path of that output. */
  readonly heldBy: Readonly<Record<string, readonly string[]>>;
  /** The tags of the tripped interlocks that would accept a reset. */
  readonly readyToReset: readonly string[];
  readonly heartbeats: readonly HeartbeatSender[];
  readonly alarms: readonly AlarmRow[];
}

/** The extremes of one signal over a moment. Both are null from where it had no value. */
export type RecentBin = [time: number, low: number | null, high: number | null];

export interface Recent {
  readonly from: number;
  readonly to: number;
  /** By the path of the signal. */
  readonly signals: Readonly<Record<string, readonly RecentBin[]>>;
  /** Of the card that was asked for, by the number of the input. */
  readonly inputs?: readonly (readonly RecentBin[])[] | undefined;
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

export interface EventRow {
  readonly time: number;
  readonly source: string;
  /** The tag that the event's source had at the time. */
  readonly tag?: string | undefined;
  readonly message: string;
}

/** The answer of each `GET /api/...` that gives JSON. */
export interface Answers {
  plant: Description;
  live: Snapshot;
  readings: Readings;
  recent: Recent;
  scope: Waveform[];
  captures: CaptureRow[];
  "capture-view": { facts: CaptureFacts; waveforms: Waveform[] };
  "trend-parts": Trend[];
  batches: BatchList;
  batch: BatchRow;
  "report-signals": SignalReport[];
  "report-alarms": AlarmReport;
  events: EventRow[];
  journal: JournalPage;
  "journal-news": JournalNews;
  alarms: AlarmInfo[];
  clients: Clients;
  "reload-preview": PreviewResult;
}
