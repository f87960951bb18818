import type { LimitName } from "../config/schema/alarms.js";
import type { Point } from "../tags/point.js";

/** What only some kinds of alarm have. */
export type AlarmKind =
  | {
      readonly type: "level";
      readonly input: Point;
      readonly limits: Partial<Record<LimitName, Point<"Double">>>;
    }
  | { readonly type: "offNormal"; readonly input: Point }
  | { readonly type: "system" }
  | { readonly type: "certificate"; expires?: Date; certificate?: Buffer };

export interface AlarmDefinition {
  /** The path of its variables, such as `Card0.AI.01.Alarm` or `Server.Alarms.Disk`. */
  readonly path: string;
  /** The path of what it watches: a signal, a card or `Server`. */
  readonly source: string;
  /** What an operator calls it. */
  name: string;
  /** The tag of the signal that it watches. */
  tag?: string;
  readonly severity: number;
  readonly kind: AlarmKind;
}

/** Gives a running alarm new settings, and the current name and unit of its signal. */
export type Reconfigure<Settings> = (settings: Settings) => void;
