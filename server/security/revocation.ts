import type { X509Certificate } from "node:crypto";
import {
  exploreCertificateRevocationList,
  verifyCertificateRevocationListSignature,
} from "node-opcua-crypto";
import { derBlocks } from "./x509.js";

export class RevocationList {
  private readonly serialNumbers: ReadonlySet<bigint>;
  private readonly signers = new WeakMap<X509Certificate, boolean>();
  readonly issuerName: string;
  readonly issued: Date;

  constructor(readonly der: Buffer) {
    const { issuer, thisUpdate, revokedCertificates } =
      exploreCertificateRevocationList(der).tbsCertList;
    this.issuerName = issuer.commonName ?? "";
    this.issued = thisUpdate;
    this.serialNumbers = new Set(revokedCertificates.map((entry) => serial(entry.userCertificate)));
  }

  get size(): number {
    return this.serialNumbers.size;
  }

  isFrom(authority: X509Certificate): boolean {
    const isSigner = this.signers.get(authority) ?? this.verify(authority);
    this.signers.set(authority, isSigner);
    return isSigner;
  }

  revokes(certificate: X509Certificate): boolean {
    return this.serialNumbers.has(serial(certificate.serialNumber));
  }

  private verify(authority: X509Certificate): boolean {
    try {
      return verifyCertificateRevocationListSignature(this.der, authority.raw);
    } catch {
      return false;
    }
  }
}

/** The lists in a PEM or DER file. Empty if it holds none. */
export function parseRevocationLists(bytes: Buffer): RevocationList[] {
  try {
    return derBlocks(bytes, "X509 CRL").map((der) => new RevocationList(der));
  } catch {
    return [];
  }
}

function serial(hexadecimal: string): bigint {
  return BigInt(`0x${hexadecimal.replace(/[^0-9a-f]/gi, "")}`);
}
