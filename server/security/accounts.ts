import type { X509Certificate } from "node:crypto";
import path from "node:path";
import { z } from "zod";
import { UserError } from "../common/errors.js";
import { asUserError } from "../common/file-access.js";
import { removeFile } from "../common/replace-file.js";
import { ROLES, type Role } from "../common/roles.js";
import { nameStoredAs, storedName } from "../common/stored-name.js";
import { platform } from "../platform/platform.js";
import { namesIn, readIfPresent, writePrivateFile } from "./files.js";
import { hashPassword, passwordHashSchema } from "./passwords.js";
import { quote } from "../common/quote.js";

const FORMAT = 1;
const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.@-]{0,49}$/u;
const SHORTEST_PASSWORD = 8;
const LONGEST_PASSWORD = 256;

export const ANONYMOUS = "anonymous";

const recordSchema = z.strictObject({
  version: z.literal(FORMAT),
  role: z.enum(ROLES),
  password: passwordHashSchema.optional(),
  /** DER, in base64. */
  certificate: z.base64().optional(),
});
export type Account = z.output<typeof recordSchema> & { readonly name: string };

export type Credential = { readonly password: string } | { readonly certificate: X509Certificate };

/** One file for each account, read when it is needed, so a change needs no restart and no lock. */
export class Accounts {
  readonly folder: string;

  constructor(private readonly dataDir: string) {
    this.folder = path.join(dataDir, "accounts");
  }

  async names(): Promise<string[]> {
    return [...(await this.files()).keys()];
  }

  /** Throws a UserError if the account's file cannot be understood. */
  async find(name: string): Promise<Account | undefined> {
    if (!isAccountName(name)) return undefined;
    return read(name, (await this.files()).get(name));
  }

  /** Every account, and a sentence for each file that is not one. */
  async list(): Promise<{ accounts: Account[]; problems: string[] }> {
    const accounts: Account[] = [];
    const problems: string[] = [];
    for (const [name, file] of await this.files()) {
      try {
        const account = await read(name, file);
        if (account) accounts.push(account);
      } catch (error) {
        const problem = asUserError(error, this.dataDir);
        if (!(problem instanceof UserError)) throw error;
        problems.push(problem.message);
      }
    }
    return { accounts, problems };
  }

  async findByCertificate(certificate: X509Certificate): Promise<Account | undefined> {
    const wanted = certificate.raw.toString("base64");
    return (await this.list()).accounts.find((account) => account.certificate === wanted);
  }

  /** Adds the account, or replaces the one of that name. */
  async save(name: string, role: Role, credential: Credential): Promise<void> {
    checkAccountName(name);
    const record = { version: FORMAT, role, ...(await this.proofFor(name, credential)) };
    const file =
      (await this.files()).get(name) ??
      path.join(this.folder, storedName(`${name}.json`, await namesIn(this.folder)));
    await writePrivateFile(file, `${JSON.stringify(record, null, 2)}\n`);
  }

  async remove(name: string): Promise<void> {
    // An earlier release ignores a file name with a ~, so it may have made a second file.
    const files = (await this.entries()).filter(([owner]) => owner === name);
    if (files.length === 0) {
      throw new UserError(`There is no account ${quote(name)}. \`pci9111 user list\` shows them.`);
    }
    for (const [, file] of files) await removeFile(file);
  }

  async closeToOthers(): Promise<void> {
    platform.secrets.protectFolder(this.folder);
    for (const file of (await this.files()).values()) await platform.secrets.closeToOthers(file);
  }

  private async proofFor(name: string, credential: Credential): Promise<Partial<Account>> {
    if ("password" in credential) {
      checkPassword(credential.password);
      return { password: await hashPassword(credential.password) };
    }
    const holder = await this.findByCertificate(credential.certificate);
    if (holder && holder.name !== name) {
      throw new UserError(`That certificate already belongs to the account ${holder.name}.`);
    }
    return { certificate: credential.certificate.raw.toString("base64") };
  }

  /**
   * Sorted, by account name. Taken from the listing, since Windows would open bob's file for BOB.
   */
  private async files(): Promise<Map<string, string>> {
    return new Map(await this.entries());
  }

  private async entries(): Promise<(readonly [name: string, file: string])[]> {
    const files = (await namesIn(this.folder)).filter((file) => file.endsWith(".json"));
    const named = files.map(
      (file) => [nameStoredAs(file.slice(0, -5)), path.join(this.folder, file)] as const,
    );
    return named.filter(([name]) => isAccountName(name));
  }
}

async function read(name: string, file: string | undefined): Promise<Account | undefined> {
  if (file === undefined) return undefined;
  const bytes = await readIfPresent(file);
  return bytes && { ...parseRecord(bytes, file), name };
}

export function checkPassword({ length }: string): void {
  if (length >= SHORTEST_PASSWORD && length <= LONGEST_PASSWORD) return;
  const range = `${SHORTEST_PASSWORD} to ${LONGEST_PASSWORD}`;
  throw new UserError(`A password needs ${range} characters; this one has ${length}.`, 2);
}

export function checkAccountName(name: string): void {
  if (isAccountName(name)) return;
  const rule = `Use up to 50 letters, digits and _ . @ -, and not "${ANONYMOUS}".`;
  throw new UserError(`${quote(name)} cannot be an account's name. ${rule}`, 2);
}

function isAccountName(name: string): boolean {
  return NAME.test(name) && name.toLowerCase() !== ANONYMOUS;
}

function parseRecord(bytes: Buffer, file: string): z.output<typeof recordSchema> {
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    json = undefined;
  }
  if (z.object({ version: z.number().gt(FORMAT) }).safeParse(json).success) {
    throw new UserError(`${file} was written by a newer version of pci9111. Upgrade to use it.`);
  }
  const record = recordSchema.safeParse(json);
  if (record.success) return record.data;
  throw new UserError(
    `${file} is damaged. Add the account again, with \`pci9111 user add --replace\`.`,
  );
}
