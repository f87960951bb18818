// Who was turned away and why, so that an engineer need not search the log.
const MOST_KEPT = 100;
const LONGEST_NAME = 200;

export interface ClientRefusal {
  /** Such as `opcua 10.0.0.7`. */
  readonly origin: string;
  /**
   * The name that the client gives itself, if known. It is untrusted: show it only as plain text.
   */
  readonly application?: string | undefined;
  readonly thumbprint?: string | undefined;
  /** Whole sentences, with what to do if that is known. */
  readonly reason: string;
}

export interface RefusedClient extends ClientRefusal {
  readonly id: number;
  readonly count: number;
  readonly last: Date;
}

/** The latest refusals since the start. A client that keeps trying has one entry. */
export class RefusedClients {
  /** The one that was refused longest ago comes first. */
  private readonly entries = new Map<string, RefusedClient>();
  private lastId = 0;

  note(refusal: ClientRefusal): void {
    const { origin, thumbprint, reason } = refusal;
    const application = refusal.application?.slice(0, LONGEST_NAME);
    const key = JSON.stringify([origin, application, thumbprint, reason]);
    const { id, count } = this.entries.get(key) ?? { id: ++this.lastId, count: 0 };
    this.entries.delete(key);
    this.entries.set(key, { ...refusal, application, id, count: count + 1, last: new Date() });
    const [oldest = ""] = this.entries.keys();
    if (this.entries.size > MOST_KEPT) this.entries.delete(oldest);
  }

  /** Call it once that certificate has been accepted from that origin. */
  forget(origin: string, thumbprint: string): void {
    for (const [key, entry] of this.entries) {
      if (entry.origin === origin && entry.thumbprint === thumbprint) this.entries.delete(key);
    }
  }

  /** The newest first, by their first refusal, so that retries do not reorder the list. */
  list(): RefusedClient[] {
    return [...this.entries.values()].sort((a, b) => b.id - a.id);
  }
}
