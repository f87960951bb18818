import { randomBytes, scryptSync } from "node:crypto";
import path from "node:path";
import { ROLES } from "../../server/common/roles.js";
import { writePrivateFile } from "../../server/security/files.js";

/** Adds an account named after each role. Their hashes are quick to check, as no real one is. */
export async function addRoleAccounts(dataDir: string, password: string): Promise<void> {
  const work = { cost: 2, blockSize: 8, parallelization: 1 };
  const salt = randomBytes(16);
  const hash = scryptSync(password, salt, 32, work).toString("base64");
  const proof = { algorithm: "scrypt", ...work, salt: salt.toString("base64"), hash };
  for (const role of ROLES) {
    const record = JSON.stringify({ version: 1, role, password: proof });
    await writePrivateFile(path.join(dataDir, "accounts", `${role}.json`), record);
  }
}
