import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { UserError } from "../common/errors.js";

/** Asks twice at a terminal, showing nothing. Otherwise takes the first line of standard input. */
export async function readNewPassword(account: string): Promise<string> {
  const { checkPassword } = await import("../security/accounts.js");
  const { stdin, stderr } = process;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const input = createInterface({ input: stdin, output: nowhere, terminal: stdin.isTTY });
  input.on("SIGINT", () => input.close());
  const lines = input[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    if (stdin.isTTY) stderr.write(prompt);
    const line = await lines.next();
    if (stdin.isTTY) stderr.write("\n");
    if (line.done) throw new UserError("No password was given. Nothing was changed.", 2);
    // Windows tools put a byte order mark in front of what they pipe.
    return line.value.replace(/^\uFEFF/, "");
  };
  try {
    const password = await ask(`Password for ${account}: `);
    checkPassword(password);
    if (stdin.isTTY && password !== (await ask("Repeat the password: "))) {
      throw new UserError("The two passwords differ. Nothing was changed.", 2);
    }
    return password;
  } finally {
    input.close();
  }
}
