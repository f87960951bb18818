import { X509Certificate } from "node:crypto";
import { split_der } from "node-opcua-crypto";

export const DAY_MS = 86_400_000;

/** What a person needs to recognise a certificate. */
export interface CertificateSummary {
  /** SHA-1 in lower-case hexadecimal, as OPC UA clients show it. */
  readonly thumbprint: string;
  readonly name: string;
  readonly applicationUri: string | undefined;
  readonly expires: Date;
  readonly isAuthority: boolean;
}

/** The DER bodies of the PEM blocks with this label, or the bytes themselves if they are not PEM. */
export function derBlocks(bytes: Buffer, label: string): Buffer[] {
  const text = bytes.toString("latin1");
  if (!text.includes("-----BEGIN ")) return [bytes];
  const blocks = new RegExp(`-----BEGIN ${label}-----([^-]+)-----END ${label}-----`, "g");
  return [...text.matchAll(blocks)].map(([, body]) => Buffer.from(body ?? "", "base64"));
}

/** One certificate or a chain, as PEM or DER. Empty if the bytes are neither. */
export function parseCertificates(bytes: Buffer): X509Certificate[] {
  try {
    return derBlocks(bytes, "CERTIFICATE")
      .flatMap((block) => split_der(block))
      .map((der) => new X509Certificate(der));
  } catch {
    return [];
  }
}

export function thumbprintOf(certificate: X509Certificate): string {
  return certificate.fingerprint.replaceAll(":", "").toLowerCase();
}

export function applicationUriOf(certificate: X509Certificate): string | undefined {
  // Node writes a name as a JSON string when it holds a comma or a quote.
  const names = certificate.subjectAltName?.match(/[^,:]+:(?:"(?:[^"\\]|\\.)*"|[^,]*)/g) ?? [];
  const uri = names.map((name) => name.trim()).find((name) => name.startsWith("URI:"));
  const value = uri?.slice("URI:".length);
  return value?.startsWith('"') ? (JSON.parse(value) as string) : value;
}

export function summarize(certificate: X509Certificate): CertificateSummary {
  // The subject is undefined, whatever its type says, when a certificate leaves it empty.
  const subject = (certificate.subject as string | undefined) ?? "";
  return {
    thumbprint: thumbprintOf(certificate),
    name: /^CN=(.*)$/m.exec(subject)?.[1] ?? subject.replaceAll("\n", ", "),
    applicationUri: applicationUriOf(certificate),
    expires: new Date(certificate.validTo),
    isAuthority: certificate.ca,
  };
}

export function isCurrent(certificate: X509Certificate): boolean {
  const now = Date.now();
  return Date.parse(certificate.validFrom) <= now && now <= Date.parse(certificate.validTo);
}

export function dayOf(date: Date | string): string {
  return new Date(date).toISOString().slice(0, 10);
}
