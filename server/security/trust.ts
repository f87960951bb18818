import { createHash, type X509Certificate } from "node:crypto";
import { rm } from "node:fs/promises";
import path from "node:path";
import { UserError } from "../common/errors.js";
import { retryIfInUse } from "../common/in-use.js";
import { CertificateFolder, type CertificateFile } from "./certificate-folder.js";
import { objectionTo, type Objection, type TrustLists } from "./chain.js";
import { writePrivateFile } from "./files.js";
import type { RevocationList } from "./revocation.js";
import { quote } from "../common/quote.js";
import { KeyedQueue } from "../common/keyed-queue.js";
import { summarize, thumbprintOf, type CertificateSummary } from "./x509.js";

const MOST_REJECTED = 100;
const SHORTEST_THUMBPRINT = 8;

/**
 * `rejected`: it tried to connect, and nobody has decided yet. `blocked`: a user has refused it.
 */
export type Standing = "trusted" | "rejected" | "blocked";

export interface KnownCertificate extends CertificateSummary {
  readonly standing: Standing;
  /** When it first tried to connect, or was trusted or blocked. */
  readonly since: Date;
}

/** Which client applications may connect. Its folders are its whole state: nothing needs a restart. */
export class TrustStore {
  private readonly folders: Record<Standing, CertificateFolder>;
  private readonly recording = new KeyedQueue();

  constructor(dataDir: string) {
    const folder = (name: Standing) =>
      new CertificateFolder(path.join(dataDir, "certificates", name));
    this.folders = {
      blocked: folder("blocked"),
      trusted: folder("trusted"),
      rejected: folder("rejected"),
    };
  }

  async lists(): Promise<TrustLists> {
    const trusted = await this.folders.trusted.files();
    const blocked = await this.folders.blocked.files();
    return {
      trusted: trusted.flatMap((file) => file.certificates),
      blocked: blocked.flatMap((file) => file.certificates),
      revocations: trusted.flatMap((file) => file.revocations),
    };
  }

  /** Checks a client's certificate. An unknown one is saved, so it can be trusted by thumbprint. */
  async check(
    certificate: X509Certificate,
    issuers: readonly X509Certificate[] = [],
  ): Promise<Objection | undefined> {
    const objection = objectionTo(certificate, issuers, await this.lists());
    if (objection?.kind === "untrusted" && this.recording.length("") < MOST_REJECTED) {
      await this.recording.take("", () => this.record(certificate));
    }
    return objection;
  }

  async list(): Promise<KnownCertificate[]> {
    return (await this.entries()).map(({ certificate, standing, file }) => ({
      ...summarize(certificate),
      standing,
      since: file.modified,
    }));
  }

  /** Files in the trusted folder that hold neither a certificate nor a revocation list. */
  async unreadableFiles(): Promise<string[]> {
    const files = await this.folders.trusted.files();
    const isEmpty = (file: CertificateFile) => !file.certificates[0] && !file.revocations[0];
    return files.filter(isEmpty).map(({ file }) => file);
  }

  /** Finds a listed certificate by its thumbprint or the start of it. */
  async find(thumbprint: string): Promise<X509Certificate> {
    const wanted = thumbprint.replace(/[:\s]/g, "").toLowerCase();
    const [match, other] = (await this.entries()).filter(
      ({ certificate }) =>
        wanted.length >= SHORTEST_THUMBPRINT && thumbprintOf(certificate).startsWith(wanted),
    );
    if (match && !other) return match.certificate;
    const problem = match
      ? `Several thumbprints start with ${quote(thumbprint)}. Give more digits.`
      : `${quote(thumbprint)} is neither a file nor ${SHORTEST_THUMBPRINT} or more digits of a thumbprint in ${path.dirname(this.folders.trusted.folder)}.`;
    throw new UserError(
      `${problem} \`pci9111 cert list\` shows the thumbprints. Use the same --config as the server.`,
    );
  }

  async trust(certificate: X509Certificate): Promise<void> {
    await this.folders.trusted.add(certificate);
    await this.folders.rejected.remove(certificate);
    await this.folders.blocked.remove(certificate);
  }

  /** Keeps a certificate out, even if a trusted authority issued it. */
  async block(certificate: X509Certificate): Promise<void> {
    await this.folders.blocked.add(certificate);
    await this.folders.trusted.remove(certificate);
    await this.folders.rejected.remove(certificate);
  }

  /** Every CRL stays in effect, so a newer one cannot undo a revocation. */
  async addRevocationList({ der }: RevocationList): Promise<void> {
    const name = `${createHash("sha1").update(der).digest("hex")}.crl`;
    await writePrivateFile(path.join(this.folders.trusted.folder, name), der);
  }

  private async record(certificate: X509Certificate): Promise<void> {
    const files = await this.folders.rejected.files();
    if (files.some((file) => file.certificates[0]?.raw.equals(certificate.raw))) return;
    // Some clients make a new certificate at every start.
    const newestFirst = files.sort((a, b) => b.modified.getTime() - a.modified.getTime());
    for (const { file } of newestFirst.slice(MOST_REJECTED - 1)) {
      await retryIfInUse(() => rm(file, { force: true }));
    }
    await this.folders.rejected.add(certificate);
  }

  /** Each certificate once. Blocked overrides trusted, and trusted overrides rejected. */
  private async entries() {
    const found = new Map<
      string,
      { certificate: X509Certificate; standing: Standing; file: CertificateFile }
    >();
    for (const standing of ["rejected", "trusted", "blocked"] as const) {
      for (const file of await this.folders[standing].files()) {
        for (const certificate of file.certificates) {
          found.set(certificate.fingerprint256, { certificate, standing, file });
        }
      }
    }
    return [...found.values()];
  }
}
