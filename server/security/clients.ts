import type { Actor } from "../common/roles.js";

/** A session on any face. */
export interface ConnectedClient {
  readonly actor: Actor;
  /** What the client calls itself: its own text, to be shown as text. */
  readonly application: string;
  /** Such as `Basic256Sha256 SignAndEncrypt`. */
  readonly protection: string;
  readonly since: Date;
  /** False while the session waits for a dropped link to come back. */
  readonly isLinked: boolean;
  readonly subscriptions: number;
  readonly items: number;
}

/** Lets one face show the clients of all. */
export class ClientList {
  private readonly sources: (() => ConnectedClient[])[] = [];

  addSource(source: () => ConnectedClient[]): void {
    this.sources.push(source);
  }

  list(): ConnectedClient[] {
    return this.sources.flatMap((source) => source());
  }
}
