import { createProgram } from "../../server/cli/program.js";

/** The first column of one section of a help text. */
function entriesOf(help: string, section: string): string[] {
  const lines = help.split(`\n${section}:\n`)[1]?.split("\n\n")[0].split("\n") ?? [];
  return lines.filter((line) => /^ {2}\S/.test(line)).map((line) => line.trim().split(/ {2}/)[0]);
}

/** Every command with its arguments and flags, as `--help` tells them. */
export function listCommands(command = createProgram(), path: string[] = []) {
  const help = command.helpInformation();
  const usage = /^Usage: (.*)/.exec(help)![1].replace(" [options]", "");
  const names = entriesOf(help, "Commands").map((entry) => entry.split(" ")[0]);
  const below = command.commands.filter((each) => names.includes(each.name()));
  return [
    { name: path.join(" "), usage, flags: entriesOf(help, "Options") },
    ...below.flatMap((each) => listCommands(each, [...path, each.name()])),
  ];
}
