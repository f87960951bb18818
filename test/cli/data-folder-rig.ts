// Commands run by a user without root's privileges, in a data folder that holds one of everything.
import { expect, test } from "@jest/globals";
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, chownSync, cpSync, statSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { Accounts } from "../../server/security/accounts.js";
import { TrustStore } from "../../server/security/trust.js";
import { loadOwnCertificate } from "../../server/security/own-certificate.js";
import { loadSettings } from "../../server/config/load.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, spawnCommand, startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";

const NOBODY = 65534;
const uid = process.getuid?.() === 0 ? NOBODY : undefined;

/** Skipped where the checkout is closed to other users, as below /root. */
export const unprivilegedTest =
  spawnSync(process.execPath, [packageFile("dist/cli/main.js"), "--version"], { uid }).status === 0
    ? test
    : test.skip;

let original: Promise<string> | undefined;

async function makeOriginal(): Promise<string> {
  const server = await startServer();
  await server.stop();
  await new Accounts(server.dataDir).save("hmi", "operator", { password: "a password" });
  const { certificate } = await loadOwnCertificate(loadSettings(server.configFile));
  await new TrustStore(server.dataDir).trust(certificate);
  return server.folder;
}

export async function dataFolderRig() {
  const folder = scratchFolder();
  cpSync(await (original ??= makeOriginal()), folder, { recursive: true });
  if (uid) execFileSync("chown", ["-R", String(uid), folder]);
  const dataDir = path.join(folder, "data");
  const config = ["--config", path.join(folder, "settings.yaml")];
  const options = { uid, cwd: folder, input: "another password\n" };

  /** A server that starts is stopped again. */
  async function serve() {
    const { child, output, exited } = spawnCommand(["serve", ...config], options);
    const hasStarted = () => output.stdout.includes("opc.tcp");
    await waitFor("a start or an exit", () => hasStarted() || child.exitCode !== null, 110_000);
    child.kill();
    return { code: await exited, ...output };
  }

  return {
    dataDir,
    /** Fails on a stack trace. */
    async run(command: string) {
      const { code, stdout, stderr } = await (command === "serve"
        ? serve()
        : runCommand([...command.split(" "), ...config], options));
      expect(`${command}: ${stderr}`).not.toMatch(/ {4}at /);
      return { code, text: stdout + stderr };
    },
    /** Root takes the entry for itself. Any other user can only take away its own rights. */
    deny(name: string, what: "reading" | "writing"): void {
      const entry = path.join(dataDir, name);
      const readable = statSync(entry).isDirectory() ? 0o555 : 0o444;
      chmodSync(entry, (what === "reading" ? 0 : readable) | (uid ? 0o700 : 0));
      if (uid) chownSync(entry, 0, 0);
    },
    /** Does to this data folder what the message says. */
    mend(message: string): void {
      const [, command = "", target] = /(chown -R \S+|chmod -R u\+rwX) (\S+)/.exec(message) ?? [];
      expect([message, target]).toEqual([message, dataDir]);
      const [program, ...args] = command.split(" ");
      execFileSync(program, [...args, dataDir]);
    },
    /** So that the folder can be removed. */
    release: () => execFileSync("chmod", ["-R", "u+rwX", dataDir]),
  };
}
