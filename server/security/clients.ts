import type { Actor } from "../common/roles.js";
import type { Unsubscribe } from "../common/topic.js";

/** A session on any face. */
export interface ConnectedClient {
  readonly actor: Actor;
  /** The name that the client gives itself. It is untrusted, so show it only as plain text. */
  readonly application: string;
  /** Such as `Basic256Sha256 SignAndEncrypt`. */
  readonly protection: string;
  readonly since: Date;
  /** False while the session waits for a dropped link to come back. */
  readonly isLinked: boolean;
  readonly subscriptions: number;
  readonly items: number;
}

/** Lets one face list the clients of all faces. */
export class ClientList {
  private readonly sources = new Set<() => ConnectedClient[]>();

  addSource(source: () => ConnectedClient[]): Unsubscribe {
    this.sources.add(source);
    return () => void this.sources.delete(source);
  }

  list(): ConnectedClient[] {
    return [...this.sources].flatMap((source) => source());
  }
}
