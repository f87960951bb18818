import type { X509Certificate } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import { removeFile } from "../common/replace-file.js";
import { codeOf } from "../common/errors.js";
import { namesIn, writePrivateFile } from "./files.js";
import { parseRevocationLists, type RevocationList } from "./revocation.js";
import { parseCertificates, thumbprintOf } from "./x509.js";

export interface CertificateFile {
  readonly file: string;
  readonly modified: Date;
  readonly certificates: readonly X509Certificate[];
  readonly revocations: readonly RevocationList[];
}

/** A folder of certificates and revocation lists (CRLs). It is checked again for every decision. */
export class CertificateFolder {
  private parsed = new Map<string, CertificateFile & { readonly stamp: string }>();

  constructor(readonly folder: string) {}

  async files(): Promise<CertificateFile[]> {
    const entries = await Promise.all((await namesIn(this.folder)).map((name) => this.load(name)));
    const present = entries.filter((entry) => entry !== undefined);
    this.parsed = new Map(present.map((entry) => [entry.file, entry]));
    return present;
  }

  async add(certificate: X509Certificate): Promise<void> {
    const file = path.join(this.folder, `${thumbprintOf(certificate)}.der`);
    await writePrivateFile(file, certificate.raw);
  }

  /** If the certificate is in a bundle file, the other contents of that file stay in effect. */
  async remove(certificate: X509Certificate): Promise<void> {
    const isIt = (other: X509Certificate) => other.raw.equals(certificate.raw);
    for (const { file, certificates, revocations } of await this.files()) {
      if (!certificates.some(isIt)) continue;
      const rest = [
        ...certificates.filter((other) => !isIt(other)).map((other) => other.toString()),
        ...revocations.map((list) => pem("X509 CRL", list.der)),
      ];
      await (rest.length > 0 ? writePrivateFile(file, rest.join("")) : removeFile(file));
    }
  }

  private async load(name: string) {
    const file = path.join(this.folder, name);
    try {
      const status = await stat(file);
      if (!status.isFile()) return undefined;
      const stamp = `${status.ino} ${status.ctimeMs} ${status.size}`;
      const known = this.parsed.get(file);
      if (known?.stamp === stamp) return known;
      const bytes = await readFile(file);
      const [certificates, revocations] = [parseCertificates(bytes), parseRevocationLists(bytes)];
      return { file, stamp, modified: status.mtime, certificates, revocations };
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw error;
    }
  }
}

function pem(label: string, der: Buffer): string {
  return `-----BEGIN ${label}-----\n${der.toString("base64")}\n-----END ${label}-----\n`;
}
