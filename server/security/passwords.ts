import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { z } from "zod";

const HASH_BYTES = 32;
/** 32 MiB, and about a tenth of a second on the thread pool. */
const WORK = { cost: 2 ** 15, blockSize: 8, parallelization: 1 };

export const passwordHashSchema = z.strictObject({
  algorithm: z.literal("scrypt"),
  cost: z.int().refine((cost) => cost >= 2 && cost <= 2 ** 18 && (cost & (cost - 1)) === 0),
  blockSize: z.int().min(2).max(8),
  parallelization: z.int().min(1).max(16),
  salt: z.base64(),
  hash: z.base64().refine((hash) => Buffer.from(hash, "base64").length === HASH_BYTES),
});
export type PasswordHash = z.output<typeof passwordHashSchema>;

/** Matches no password, and takes as long to check as a real one. */
export const DECOY: PasswordHash = {
  algorithm: "scrypt",
  ...WORK,
  salt: "",
  hash: randomBytes(HASH_BYTES).toString("base64"),
};

export async function hashPassword(password: string): Promise<PasswordHash> {
  const recipe = { ...DECOY, salt: randomBytes(16).toString("base64") };
  return { ...recipe, hash: (await derive(password, recipe)).toString("base64") };
}

export async function passwordMatches(password: string, stored: PasswordHash): Promise<boolean> {
  return timingSafeEqual(await derive(password, stored), Buffer.from(stored.hash, "base64"));
}

function derive(password: string, recipe: PasswordHash): Promise<Buffer> {
  const { cost, blockSize, parallelization } = recipe;
  const options = { cost, blockSize, parallelization, maxmem: 2 ** 29 };
  const salt = Buffer.from(recipe.salt, "base64");
  return new Promise((resolve, reject) => {
    // Systems encode accented letters differently, so normalise first.
    scrypt(password.normalize("NFC"), salt, HASH_BYTES, options, (error, hash) => {
      if (error) reject(error);
      else resolve(hash);
    });
  });
}
