import {
  createPrivateKey,
  generateKeyPair,
  webcrypto,
  type KeyObject,
  type X509Certificate,
} from "node:crypto";
import { isIP } from "node:net";
import { hostname } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { CertificatePurpose, createSelfSignedCertificate } from "node-opcua-crypto";
import { UserError } from "../common/errors.js";
import type { SecuritySettings } from "../config/schema/security.js";
import type { ServerSettings } from "../config/schema/server.js";
import { platform } from "../platform/platform.js";
import { readIfPresent, writePrivateFile } from "./files.js";
import { advertisedRoutes, namesForCertificate } from "./host-names.js";
import { commandLine } from "./text.js";
import { applicationUriOf, DAY_MS, parseCertificates } from "./x509.js";

const VALIDITY_DAYS = 3650;

export interface CertificateSettings {
  readonly server: ServerSettings;
  readonly security: SecuritySettings;
  readonly dataDir: string;
  /** The settings file, for the commands that messages suggest. */
  readonly configFile?: string | undefined;
}

/** The certificate that the server proves itself with. */
export interface OwnCertificate {
  readonly file: string;
  readonly keyFile: string;
  /** How to get a new one, as a sentence. */
  readonly remedy: string;
  readonly certificate: X509Certificate;
  readonly issuers: readonly X509Certificate[];
  readonly privateKey: KeyObject;
  /** The server takes its ApplicationUri from here, so the two never differ. */
  readonly applicationUri: string;
}

export function ownCertificateFiles(settings: CertificateSettings): { file: string; key: string } {
  const folder = path.join(settings.dataDir, "certificates", "own");
  return (
    settings.security.certificate ?? {
      file: path.join(folder, "certificate.der"),
      key: path.join(folder, "private-key.pem"),
    }
  );
}

/**
 * Creates it at first start. It is never replaced automatically: clients would stop trusting it.
 */
export async function loadOwnCertificate(settings: CertificateSettings): Promise<OwnCertificate> {
  if (!settings.security.certificate) {
    const { file, key } = ownCertificateFiles(settings);
    if (!(await readIfPresent(file))) return renewOwnCertificate(settings);
    await platform.secrets.closeToOthers(key);
  }
  return readOwnCertificate(settings);
}

/** Signs a new certificate for today's names. The ApplicationUri stays, as does a usable key. */
export async function renewOwnCertificate(settings: CertificateSettings): Promise<OwnCertificate> {
  const { file, key } = ownCertificateFiles(settings);
  if (settings.security.certificate) {
    throw new UserError(
      `The certificate ${file} comes from security.certificate. Get a new one from its issuer, or remove that setting.`,
    );
  }
  const [previous] = parseCertificates((await readIfPresent(file)) ?? Buffer.alloc(0));
  const applicationUri = (previous && applicationUriOf(previous)) ?? `urn:${hostname()}:pci9111`;
  const privateKey = await keptOrNewKey(key);
  const names = namesForCertificate(settings.server);
  await writePrivateFile(file, await selfSign(privateKey, applicationUri, names));
  return readOwnCertificate(settings);
}

/** Advertised names and addresses that a strict client would not find in the certificate. */
export function namesMissingFrom(certificate: X509Certificate, server: ServerSettings): string[] {
  const covers = (host: string) =>
    isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host, { subject: "never" });
  const hosts = new Set(advertisedRoutes(server).map((route) => route.host));
  return [...hosts].filter((host) => !covers(host));
}

/** Changes nothing. */
export async function readOwnCertificate(settings: CertificateSettings): Promise<OwnCertificate> {
  const { file, key: keyFile } = ownCertificateFiles(settings);
  const isSupplied = settings.security.certificate !== undefined;
  const renew = `Run \`${commandLine("cert renew", settings.configFile)}\``;
  const repair = isSupplied ? "Correct security.certificate" : renew;
  const unusable = (why: string) => new UserError(`The certificate ${file} ${why}. ${repair}.`);

  const bytes = await readIfPresent(file);
  if (!bytes) throw unusable("does not exist");
  const [certificate, ...issuers] = parseCertificates(bytes);
  if (!certificate) throw unusable("is neither PEM nor DER");
  const pem = await readIfPresent(keyFile);
  if (!pem) throw unusable(`has no key: ${keyFile} does not exist`);
  const privateKey = parseKey(pem);
  if (!privateKey) {
    throw unusable(`has no key: ${keyFile} is not a private key in PEM form without a passphrase`);
  }
  if (!certificate.checkPrivateKey(privateKey)) throw unusable(`does not match the key ${keyFile}`);
  if (!suitsOpcUa(privateKey)) throw unusable("needs an RSA key of 2,048 to 4,096 bits");
  const applicationUri = applicationUriOf(certificate);
  if (!applicationUri) throw unusable("has no URI in its subjectAltName, which OPC UA requires");
  const remedy = isSupplied
    ? "Get a new one from its issuer and restart the server."
    : `${renew}, restart the server, and trust the new certificate in each client.`;
  return { file, keyFile, remedy, certificate, issuers, privateKey, applicationUri };
}

function parseKey(pem: Buffer): KeyObject | undefined {
  try {
    return createPrivateKey(pem);
  } catch {
    return undefined;
  }
}

function suitsOpcUa(key: KeyObject): boolean {
  const bits = key.asymmetricKeyDetails?.modulusLength ?? 0;
  return key.asymmetricKeyType === "rsa" && bits >= 2048 && bits <= 4096;
}

async function keptOrNewKey(file: string): Promise<KeyObject> {
  const pem = await readIfPresent(file);
  const kept = pem && parseKey(pem);
  if (kept && suitsOpcUa(kept)) return kept;
  // Keep the old file: it may be the only copy of a valid key that has a passphrase.
  if (pem?.length) await writePrivateFile(`${file}.damaged`, pem);
  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 2048 });
  await writePrivateFile(file, privateKey.export({ type: "pkcs8", format: "pem" }));
  return privateKey;
}

async function selfSign(key: KeyObject, applicationUri: string, names: string[]): Promise<Buffer> {
  const { der } = await createSelfSignedCertificate({
    privateKey: await webcrypto.subtle.importKey(
      "pkcs8",
      key.export({ type: "pkcs8", format: "der" }),
      { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" },
      true,
      ["sign"],
    ),
    subject: `/CN=${`pci9111@${hostname()}`.slice(0, 64)}/O=pci9111-opcua`,
    applicationUri,
    dns: names.filter((name) => !isIP(name)),
    ip: names.filter((name) => isIP(name)),
    // A day early, for clients whose clock or time zone is wrong.
    notBefore: new Date(Date.now() - DAY_MS),
    validity: VALIDITY_DAYS,
    purpose: CertificatePurpose.ForApplication,
  });
  return Buffer.from(der.rawData);
}
