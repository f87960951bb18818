// The files and secrets that the settings name. This loads no client library.
import { readFileSync } from "node:fs";
import { createSecureContext, type ConnectionOptions } from "node:tls";
import { messageOf, UserError } from "../common/errors.js";
import type { KafkaSettings } from "../config/schema/kafka.js";

/** Throws a UserError for an unusable file or password, since retrying would not help. */
export function checkKafkaSettings({ tls, sasl }: KafkaSettings): void {
  if (tls) tlsOptionsOf(tls);
  if (sasl) passwordOf(sasl);
}

export function tlsOptionsOf(tls: NonNullable<KafkaSettings["tls"]>): ConnectionOptions {
  const ca = readPem(tls.ca, "tls.ca");
  const cert = readPem(tls.certificate, "tls.certificate");
  const key = readPem(tls.key, "tls.key");
  // Node ignores a CA that is not PEM, and would then distrust every broker.
  if (ca !== undefined && !/-----BEGIN [A-Z0-9 ]*CERTIFICATE-----/.test(ca)) {
    throw new UserError(
      `kafka.tls.ca: ${String(tls.ca)} holds no certificate in PEM. Export it as PEM.`,
      2,
    );
  }
  try {
    createSecureContext({ ca, cert, key });
  } catch (error) {
    throw new UserError(
      `kafka.tls: cannot use ${String(tls.certificate)} with ${String(tls.key)} (${messageOf(error)}). Give a certificate and its own key, in PEM and without a passphrase.`,
      2,
    );
  }
  return { ca, cert, key };
}

export function passwordOf({
  passwordFile,
  passwordVariable,
}: NonNullable<KafkaSettings["sasl"]>): string {
  const password = passwordVariable
    ? process.env[passwordVariable]
    : readSecret(passwordFile, "sasl.passwordFile")
        ?.replace(/^\uFEFF/, "")
        .split(/\r?\n/)[0];
  if (password) return password;
  const place = passwordVariable ? `variable ${passwordVariable}` : `file ${String(passwordFile)}`;
  throw new UserError(`kafka.sasl: the ${place} holds no password. Put it there.`, 2);
}

function readSecret(file: string | undefined, key: string): string | undefined {
  try {
    return file && readFileSync(file, "utf8");
  } catch (error) {
    throw new UserError(`kafka.${key}: cannot read the file (${messageOf(error)}).`, 2);
  }
}

/** Node treats an empty certificate or key as if none were given. */
function readPem(file: string | undefined, key: string): string | undefined {
  const text = readSecret(file, key);
  if (text === "")
    throw new UserError(`kafka.${key}: ${String(file)} is empty. Put the PEM text there.`, 2);
  return text;
}
