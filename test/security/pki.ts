// Certificates for tests. All holders but authorities share one RSA key, since keys are slow to make.
import { createPublicKey, KeyObject, webcrypto, X509Certificate } from "node:crypto";
import { x509 } from "node-opcua-crypto";
import { keyNamed } from "../support/keys.js";

const DAY_MS = 86_400_000;
const RSA = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
const ECDSA = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const Usage = x509.KeyUsageFlags;

export interface Holder {
  readonly certificate: X509Certificate;
  readonly keys: webcrypto.CryptoKeyPair;
  readonly keyPem: string;
  readonly uri: string;
}

interface Options {
  readonly issuer?: Holder;
  readonly daysLeft?: number;
  readonly isAuthority?: boolean;
  readonly bits?: number;
}

const rsaKeys = new Map<number, webcrypto.CryptoKeyPair>();

async function keysFor({ isAuthority, bits = 2048 }: Options): Promise<webcrypto.CryptoKeyPair> {
  const { subtle } = webcrypto;
  if (isAuthority) return subtle.generateKey(ECDSA, true, ["sign", "verify"]);
  if (!rsaKeys.has(bits)) {
    const key = keyNamed("holder", bits);
    const secret = key.export({ type: "pkcs8", format: "der" });
    const open = createPublicKey(key).export({ type: "spki", format: "der" });
    rsaKeys.set(bits, {
      privateKey: await subtle.importKey("pkcs8", secret, RSA, true, ["sign"]),
      publicKey: await subtle.importKey("spki", open, RSA, true, ["verify"]),
    });
  }
  return rsaKeys.get(bits)!;
}

export async function makeCertificate(name: string, options: Options = {}): Promise<Holder> {
  const { issuer, daysLeft = 365, isAuthority = false } = options;
  const keys = await keysFor(options);
  const signingKey = (issuer?.keys ?? keys).privateKey;
  const subject = [{ CN: [name] }];
  const uri = `urn:test:${encodeURIComponent(name)}`;
  const forApplication = [
    new x509.SubjectAlternativeNameExtension([
      { type: "url", value: uri },
      { type: "dns", value: "localhost" },
      { type: "ip", value: "127.0.0.1" },
    ]),
    new x509.KeyUsagesExtension(
      Usage.digitalSignature |
        Usage.nonRepudiation |
        Usage.keyEncipherment |
        Usage.dataEncipherment,
    ),
  ];
  const made = await x509.X509CertificateGenerator.create({
    subject,
    issuer: issuer ? nameOf(issuer) : subject,
    notBefore: new Date(Date.now() - 100 * DAY_MS),
    notAfter: new Date(Date.now() + daysLeft * DAY_MS),
    publicKey: keys.publicKey,
    signingKey,
    signingAlgorithm: signingKey.algorithm.name === "ECDSA" ? ECDSA : RSA,
    extensions: [
      new x509.BasicConstraintsExtension(isAuthority),
      ...(isAuthority ? [] : forApplication),
    ],
  });
  const keyPem = KeyObject.from(keys.privateKey).export({ type: "pkcs8", format: "pem" }) as string;
  return { certificate: new X509Certificate(Buffer.from(made.rawData)), keys, keyPem, uri };
}

/** DER. */
export async function makeRevocationList(issuer: Holder, revoked: Holder[] = []): Promise<Buffer> {
  const list = await x509.X509CrlGenerator.create({
    issuer: nameOf(issuer),
    signingKey: issuer.keys.privateKey,
    signingAlgorithm: issuer.keys.privateKey.algorithm.name === "ECDSA" ? ECDSA : RSA,
    entries: revoked.map(({ certificate }) => ({ serialNumber: certificate.serialNumber })),
  });
  return Buffer.from(list.rawData);
}

function nameOf({ certificate }: Holder): x509.Name {
  return new x509.X509Certificate(certificate.raw).subjectName;
}
