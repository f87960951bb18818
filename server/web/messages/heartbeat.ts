/** The console that sends a card's heartbeat. */
export interface HeartbeatSender {
  readonly card: string;
  readonly user: string;
  readonly origin: string;
}

/** What a console needs to go on sending. Each take-over has an `id` of its own. */
export interface HeartbeatLease {
  readonly card: string;
  readonly id: string;
  readonly timeoutMs: number;
}
