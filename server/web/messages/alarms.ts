// Alarms, as the browser gets them. Times are milliseconds since 1970.

export interface AlarmRow {
  readonly path: string;
  readonly source: string;
  readonly tag?: string | undefined;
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
