// RSA keys are slow to make, so each is made once and kept in .cache/ for all tests and later runs.
import { createPrivateKey, generateKeyPairSync, type KeyObject } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";

const PEM = { type: "pkcs8", format: "pem" } as const;

function writeKey(file: string, key: KeyObject): void {
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(file, key.export(PEM), { mode: 0o600 });
}

export function keyNamed(name: string, bits = 2048): KeyObject {
  const file = packageFile(`.cache/test-keys/${name}-${bits}.pem`);
  if (!existsSync(file)) {
    // Another worker may be making the same key, and must never read half of it.
    const draft = `${file}.${process.pid}`;
    writeKey(draft, generateKeyPairSync("rsa", { modulusLength: bits }).privateKey);
    renameSync(draft, file);
  }
  return createPrivateKey(readFileSync(file));
}

/** Puts a key where a server or a client looks for its own, unless it has one already. */
export function placeKey(name: string, file: string): void {
  if (!existsSync(file)) writeKey(file, keyNamed(name));
}
