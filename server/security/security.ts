import type { PlantEvent } from "../common/events.js";
import type { Log } from "../common/log.js";
import { Topic } from "../common/topic.js";
import {
  loadOwnCertificate,
  type CertificateSettings,
  type OwnCertificate,
} from "./own-certificate.js";

/** The part of the settings that security needs. */
export type SecurityScope = CertificateSettings;

/** Who may connect, shared by every face. */
export interface Security {
  readonly own: OwnCertificate;
  /** Warnings of a certificate's expiry. */
  readonly events: Topic<PlantEvent>;
  /** Begins to watch the certificates and accounts. Subscribe to `events` first. */
  start(): Promise<void>;
  stop(): void;
}

export async function openSecurity(settings: SecurityScope, log: Log): Promise<Security> {
  const own = await loadOwnCertificate(settings);
  log.debug(`The server's certificate is ${own.file}.`);
  return { own, events: new Topic(), start: () => Promise.resolve(), stop: () => undefined };
}
