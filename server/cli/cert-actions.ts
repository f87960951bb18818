import type { X509Certificate } from "node:crypto";
import { UserError } from "../common/errors.js";
import { objectionTo } from "../security/chain.js";
import { statusOf } from "../security/expiry.js";
import { readIfPresent } from "../security/files.js";
import {
  loadOwnCertificate,
  renewOwnCertificate,
  type CertificateSettings,
  type OwnCertificate,
} from "../security/own-certificate.js";
import { parseRevocationLists, type RevocationList } from "../security/revocation.js";
import { quote } from "../common/quote.js";
import { TrustStore, type KnownCertificate, type Standing } from "../security/trust.js";
import { dayOf, parseCertificates, summarize, thumbprintOf } from "../security/x509.js";

const HEADINGS: Record<Standing, string> = {
  trusted: "Trusted",
  rejected: "Rejected (to trust one, run `pci9111 cert trust THUMBPRINT`)",
  blocked: "Blocked",
};

export async function listCertificates(settings: CertificateSettings): Promise<void> {
  showOwn(await loadOwnCertificate(settings));
  const store = new TrustStore(settings.dataDir);
  const known = await store.list();
  for (const [standing, heading] of Object.entries(HEADINGS)) {
    showSection(heading, known.filter((entry) => entry.standing === standing).map(lineFor));
  }
  showSection("Revocation lists", (await store.lists()).revocations.map(describeList));
  showSection(
    "Ignored: neither a certificate nor a revocation list",
    await store.unreadableFiles(),
  );
  if (known.length === 0) console.log("\nNo client's certificate is known yet.");
}

export async function trustCertificate(
  settings: CertificateSettings,
  which: string,
): Promise<void> {
  const store = new TrustStore(settings.dataDir);
  const { certificate, revocations } = await resolve(store, which);
  if (certificate) await store.trust(certificate);
  for (const list of revocations) {
    await store.addRevocationList(list);
    console.log(`Added the revocation list of ${describeList(list)}.`);
  }
  if (!certificate) return;
  console.log(`Trusted ${nameOf(certificate)}.`);
  const lists = await store.lists();
  const objection = objectionTo(certificate, [], lists);
  if (objection) console.log(`The certificate will still be refused: it ${objection.explanation}`);
  const isAuthority = certificate.ca && !summarize(certificate).applicationUri;
  if (isAuthority && !lists.revocations.some((list) => list.isFrom(certificate))) {
    console.log(
      "This is a certificate authority (CA). Its clients are refused until you add its revocation list (CRL) with `pci9111 cert trust FILE`.",
    );
  }
}

export async function rejectCertificate(
  settings: CertificateSettings,
  which: string,
): Promise<void> {
  const store = new TrustStore(settings.dataDir);
  const { certificate } = await resolve(store, which);
  if (!certificate) throw new UserError(`${which} is a revocation list, not a certificate.`, 2);
  await store.block(certificate);
  console.log(`Blocked ${nameOf(certificate)}.`);
}

export async function renewCertificate(settings: CertificateSettings): Promise<void> {
  showOwn(await renewOwnCertificate(settings));
  console.log("Restart the server to use the new certificate. Then trust it in each client.");
}

/** Only the first certificate of a chain is used: trusting a client must not trust its CA. */
async function resolve(
  store: TrustStore,
  which: string,
): Promise<{ certificate: X509Certificate | undefined; revocations: RevocationList[] }> {
  const bytes = await readIfPresent(which);
  if (!bytes) return { certificate: await store.find(which), revocations: [] };
  const [[certificate], revocations] = [parseCertificates(bytes), parseRevocationLists(bytes)];
  if (certificate ?? revocations[0]) return { certificate, revocations };
  throw new UserError(`${which} holds no certificate or revocation list in PEM or DER form.`, 2);
}

function showOwn(own: OwnCertificate): void {
  console.log(statusOf(own).message);
  console.log(`  Thumbprint: ${thumbprintOf(own.certificate)}`);
  console.log(`  Names: ${own.certificate.subjectAltName ?? ""}`);
}

function showSection(heading: string, lines: string[]): void {
  if (lines.length > 0) console.log([`\n${heading}:`, ...lines].join("\n  "));
}

function lineFor({ thumbprint, name, applicationUri, expires }: KnownCertificate): string {
  const uri = applicationUri === undefined ? "" : `  ${quote(applicationUri)}`;
  return `${thumbprint}  until ${dayOf(expires)}  ${quote(name)}${uri}`;
}

function describeList(list: RevocationList): string {
  return `${quote(list.issuerName)}, issued ${dayOf(list.issued)}, revoking ${list.size}`;
}

function nameOf(certificate: X509Certificate): string {
  const { name, thumbprint } = summarize(certificate);
  return `${quote(name)} (${thumbprint})`;
}
