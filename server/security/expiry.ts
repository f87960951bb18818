import type { X509Certificate } from "node:crypto";
import type { SystemEvent } from "../common/events.js";
import { now } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { OwnCertificate } from "./own-certificate.js";
import { quote } from "../common/quote.js";
import { DAY_MS, dayOf, isCurrent, summarize } from "./x509.js";

const WARNING_DAYS = 30;
const SEVERITY = { expiring: 600, expired: 900, other: 500 };

/** The state of the server's own certificate. `expired` also covers one that is not valid yet. */
export interface CertificateStatus {
  readonly state: "valid" | "expiring" | "expired";
  readonly expires: Date;
  /** In DER. */
  readonly certificate: Buffer;
  /** Names the file, the date and the remedy. */
  readonly message: string;
}

export function statusOf(own: OwnCertificate): CertificateStatus {
  const { certificate, file } = own;
  const expires = new Date(certificate.validTo);
  const status = (state: CertificateStatus["state"], text: string) => ({
    state,
    expires,
    certificate: certificate.raw,
    message: `The server's certificate ${file} ${text}`,
  });
  if (Date.now() < Date.parse(certificate.validFrom)) {
    const text = `is not valid until ${dayOf(certificate.validFrom)}. Is the clock right? If so:`;
    return status("expired", `${text} ${own.remedy}`);
  }
  if (!isCurrent(certificate)) {
    return status("expired", `expired on ${dayOf(expires)}. ${own.remedy}`);
  }
  return expiresSoon(certificate)
    ? status("expiring", `expires on ${dayOf(expires)}. ${own.remedy}`)
    : status("valid", `is valid until ${dayOf(expires)}.`);
}

/** Announces, once a day each, the certificates that are running out. */
export class ExpiryWatch {
  readonly events = new Topic<SystemEvent>();
  readonly changes = new Topic<CertificateStatus>();
  private latest: CertificateStatus;
  private day = "";
  private readonly announced = new Set<string>();

  constructor(private readonly own: OwnCertificate) {
    this.latest = statusOf(own);
  }

  get status(): CertificateStatus {
    return this.latest;
  }

  /** `others` are those of clients, users and authorities. */
  check(others: readonly X509Certificate[]): void {
    const previous = this.latest;
    this.latest = statusOf(this.own);
    const { state, message } = this.latest;
    if (state !== previous.state) this.changes.publish(this.latest);
    if (state !== "valid") this.announce(message, SEVERITY[state]);
    for (const certificate of others.filter((other) => isCurrent(other) && expiresSoon(other))) {
      const { name, thumbprint, expires } = summarize(certificate);
      const text = `The certificate of ${quote(name)} (${thumbprint}) expires on ${dayOf(expires)}`;
      this.announce(`${text}, and will then be refused. Have it renewed.`, SEVERITY.other);
    }
  }

  private announce(message: string, severity: number): void {
    const today = dayOf(new Date());
    if (today !== this.day) this.announced.clear();
    this.day = today;
    if (this.announced.has(message)) return;
    this.announced.add(message);
    this.events.publish({ kind: "certificate", time: now(), severity, message });
  }
}

function expiresSoon(certificate: X509Certificate): boolean {
  return Date.parse(certificate.validTo) - Date.now() < WARNING_DAYS * DAY_MS;
}
