import { Option, type Command } from "commander";
import { UserError } from "../common/errors.js";
import { ROLES, type Role } from "../common/roles.js";
import type { Accounts, Credential } from "../security/accounts.js";
import { inDataFolder, withConfig, type ConfigOption } from "./options.js";
import { readNewPassword } from "./password-prompt.js";

interface AddOptions extends ConfigOption {
  role: Role;
  certificate?: string;
  replace?: boolean;
}

export function register(program: Command): void {
  const user = program.command("user").description("manage accounts; changes need no restart");
  withConfig(user.command("add <name>"))
    .description("add an account; its password comes from a prompt or standard input")
    .addOption(
      new Option("--role <role>", "what the account may do").choices(ROLES).makeOptionMandatory(),
    )
    .option("--certificate <file>", "log in with this user certificate, not with a password")
    .option("--replace", "replace the account of that name, and end its sessions")
    .action((name: string, options: AddOptions) =>
      withAccounts(options, (accounts) => addUser(accounts, name, options)),
    );
  withConfig(user.command("list"))
    .description("list the accounts")
    .action((options: ConfigOption) => withAccounts(options, listUsers));
  withConfig(user.command("remove <name>"))
    .description("remove an account, and end its sessions")
    .action((name: string, options: ConfigOption) =>
      withAccounts(options, (accounts) => removeUser(accounts, name)),
    );
}

async function withAccounts(
  options: ConfigOption,
  work: (accounts: Accounts) => Promise<void>,
): Promise<void> {
  const { Accounts } = await import("../security/accounts.js");
  await inDataFolder(options, ({ dataDir }) => work(new Accounts(dataDir)));
}

async function addUser(accounts: Accounts, name: string, options: AddOptions): Promise<void> {
  const { checkAccountName } = await import("../security/accounts.js");
  checkAccountName(name);
  const exists = (await accounts.names()).includes(name);
  if (exists && !options.replace) {
    throw new UserError(
      `The account ${name} exists. Add --replace to change its password or role.`,
    );
  }
  await accounts.save(name, options.role, await credentialFor(name, options));
  console.log(
    `${exists ? "Replaced" : "Added"} ${name} as ${options.role}, in ${accounts.folder}.`,
  );
}

async function credentialFor(name: string, options: AddOptions): Promise<Credential> {
  if (options.certificate === undefined) return { password: await readNewPassword(name) };
  const { readIfPresent } = await import("../security/files.js");
  const { parseCertificates } = await import("../security/x509.js");
  const bytes = await readIfPresent(options.certificate);
  const [certificate] = bytes ? parseCertificates(bytes) : [];
  if (certificate) return { certificate };
  const problem = bytes ? "holds no certificate in PEM or DER form" : "does not exist";
  throw new UserError(`${options.certificate} ${problem}.`, 2);
}

async function listUsers(store: Accounts): Promise<void> {
  const { accounts, problems } = await store.list();
  const width = Math.max(0, ...accounts.map(({ name }) => name.length));
  for (const { name, role, password } of accounts) {
    console.log(`${name.padEnd(width)}  ${role}  ${password ? "password" : "certificate"}`);
  }
  if (problems.length > 0) throw new UserError(problems.join("\n"));
  if (accounts.length === 0) console.log(`There are no accounts in ${store.folder}.`);
}

async function removeUser(accounts: Accounts, name: string): Promise<void> {
  await accounts.remove(name);
  console.log(`Removed ${name}.`);
}
