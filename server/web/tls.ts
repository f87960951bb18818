import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createSecureContext } from "node:tls";
import { messageOf, UserError } from "../common/errors.js";
import type { WebSettings } from "../config/schema/web.js";

export interface Tls {
  readonly cert: Buffer;
  readonly key: Buffer;
  /** Whether the certificate is for this host name. */
  covers(name: string): boolean;
}

export async function readTls({ certificate }: WebSettings): Promise<Tls | undefined> {
  if (!certificate) return undefined;
  try {
    const [cert, key] = [await readFile(certificate.file), await readFile(certificate.key)];
    createSecureContext({ cert, key });
    const parsed = new X509Certificate(cert);
    return { cert, key, covers: (name) => parsed.checkHost(name) !== undefined };
  } catch (error) {
    throw new UserError(
      `web.certificate needs a PEM certificate in ${certificate.file} and its key, without a passphrase, in ${certificate.key} (${messageOf(error)}).`,
      2,
    );
  }
}
