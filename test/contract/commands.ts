import { runCommand } from "../support/server.js";

/** The first column of one section of a help text. */
function entriesOf(help: string, section: string): string[] {
  const lines = help.split(`\n${section}:\n`)[1]?.split("\n\n")[0].split("\n") ?? [];
  return lines.filter((line) => /^ {2}\S/.test(line)).map((line) => line.trim().split(/ {2}/)[0]);
}

/** Every command with its arguments and flags, as `--help` tells them. */
export async function listCommands(path: string[] = []) {
  const { stdout } = await runCommand([...path, "--help"]);
  const usage = /^Usage: (.*)/.exec(stdout)![1].replace(" [options]", "");
  const commands = [{ name: path.join(" "), usage, flags: entriesOf(stdout, "Options") }];
  const names = entriesOf(stdout, "Commands").map((entry) => entry.split(" ")[0]);
  for (const name of names.filter((each) => each !== "help")) {
    commands.push(...(await listCommands([...path, name])));
  }
  return commands;
}
