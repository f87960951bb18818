// Import this before node-opcua. On Node 20 and 21 it makes a 4,096-bit RSA key as it loads, only
// to print a warning about Basic128Rsa15, which endpoints.ts checks for itself. That key costs
// seconds of CPU at every start and holds up the exit, so the request for it is left unanswered.
import { subtle, type webcrypto } from "node:crypto";

const generateKey = subtle.generateKey.bind(subtle) as (...args: unknown[]) => Promise<unknown>;

Object.assign(subtle, {
  generateKey(algorithm: Partial<webcrypto.RsaHashedKeyGenParams>, ...rest: unknown[]) {
    const { name, modulusLength, hash } = algorithm;
    const isSelfTest = name === "RSA-OAEP" && modulusLength === 4096 && hash === "SHA-512";
    return isSelfTest ? new Promise(() => undefined) : generateKey(algorithm, ...rest);
  },
});
