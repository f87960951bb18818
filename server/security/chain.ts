import type { X509Certificate } from "node:crypto";
import type { RevocationList } from "./revocation.js";
import { quote } from "../common/quote.js";
import { dayOf, isCurrent, summarize } from "./x509.js";

const LONGEST_CHAIN = 8;

export interface TrustLists {
  readonly trusted: readonly X509Certificate[];
  readonly blocked: readonly X509Certificate[];
  readonly revocations: readonly RevocationList[];
}

export interface Objection {
  readonly kind: "untrusted" | "blocked" | "expired" | "revoked" | "noRevocationList" | "invalid";
  /** Completes the sentence "its certificate ...", and says what to do. */
  readonly explanation: string;
}

/**
 * Checks a certificate that came with `issuers` (OPC 10000-4, 6.1.3). It is accepted if it or a CA
 * above it is trusted, and no certificate in the chain is out of date, blocked or revoked.
 */
export function objectionTo(
  certificate: X509Certificate,
  issuers: readonly X509Certificate[],
  lists: TrustLists,
): Objection | undefined {
  const chain = chainOf(certificate, [...lists.trusted, ...issuers.slice(0, LONGEST_CHAIN)]);
  const anchor = chain.findIndex((link) => includes(lists.trusted, link));
  for (const [level, link] of chain.entries()) {
    const whose = level === 0 ? "" : `comes from ${nameOf(link)}, which `;
    const objection = objectionToLink(link, chain[level + 1], level < anchor, lists);
    if (objection) return { ...objection, explanation: whose + objection.explanation };
  }
  if (anchor >= 0) return undefined;
  return { kind: "untrusted", explanation: "is not trusted." };
}

function objectionToLink(
  link: X509Certificate,
  issuer: X509Certificate | undefined,
  reliesOnIssuer: boolean,
  lists: TrustLists,
): Objection | undefined {
  if (includes(lists.blocked, link)) {
    return { kind: "blocked", explanation: "was blocked with `pci9111 cert reject`." };
  }
  if (!isCurrent(link)) {
    const dates = `${dayOf(link.validFrom)} to ${dayOf(link.validTo)}`;
    const remedy = "Renew it, or correct the clock.";
    return { kind: "expired", explanation: `is valid only from ${dates}. ${remedy}` };
  }
  if (!issuer) return undefined;
  const revocations = lists.revocations.filter((list) => list.isFrom(issuer));
  if (revocations.some((list) => list.revokes(link))) {
    return { kind: "revoked", explanation: `was revoked by ${nameOf(issuer)}.` };
  }
  if (reliesOnIssuer && revocations.length === 0) {
    const remedy = "Add the list (CRL) with `pci9111 cert trust FILE`.";
    const explanation = `was issued by ${nameOf(issuer)}, whose revocation list is missing. ${remedy}`;
    return { kind: "noRevocationList", explanation };
  }
  return undefined;
}

/** The certificate and its issuers, as far up as they are known. */
function chainOf(certificate: X509Certificate, known: X509Certificate[]): X509Certificate[] {
  const chain = [certificate];
  let link = certificate;
  while (chain.length < LONGEST_CHAIN && !signs(link, link)) {
    const issuers = known.filter((other) => other.ca && signs(other, link));
    // An authority that renewed its certificate may be here twice.
    const issuer = issuers.find(isCurrent) ?? issuers[0];
    if (!issuer || includes(chain, issuer)) break;
    chain.push(issuer);
    link = issuer;
  }
  return chain;
}

function signs(issuer: X509Certificate, certificate: X509Certificate): boolean {
  try {
    return certificate.issuer === issuer.subject && certificate.verify(issuer.publicKey);
  } catch {
    return false;
  }
}

function includes(list: readonly X509Certificate[], certificate: X509Certificate): boolean {
  return list.some((other) => other.raw.equals(certificate.raw));
}

function nameOf(certificate: X509Certificate): string {
  return quote(summarize(certificate).name);
}
