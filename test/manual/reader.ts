import { expect } from "@jest/globals";
import { appendFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { blocksIn, pages } from "../docs/pages.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";
import { linesOf, terminalIn } from "./terminal.js";

/** Follows a walk-through in an empty folder, one numbered step at a time, but on free ports. */
export class Reader {
  readonly folder = scratchFolder();
  consoleUrl = "";
  private readonly terminal = terminalIn(this.folder);
  private readonly steps: string[];
  private step = "";
  private printed = "";
  private server?: ReturnType<typeof this.terminal.start>;

  constructor(name: string) {
    const { text } = pages.find((page) => page.name === name)!;
    this.steps = text.split(/^## /m).filter((section) => /^\d+\. /.test(section));
  }

  /** Goes on to the next step: saves its files, runs its commands and compares their output. */
  async follow(heading: string): Promise<void> {
    this.step = this.steps.shift()!;
    expect(this.step.split("\n")[0]).toBe(heading);
    for (const { language, code, saveAs, appendTo } of blocksIn(this.step)) {
      if (saveAs) writeFileSync(this.file(saveAs), code.replace(/port: \d+/g, "port: 0"));
      else if (appendTo) appendFileSync(this.file(appendTo), code);
      else if (language === "sh") for (const line of linesOf(code)) await this.type(line);
      else if (language === "text") expect(this.printed).toContain(code);
      else expect(language).toBe("console");
    }
  }

  /** A label or a value, which the step must show in bold or as code. */
  sees(words: string): string {
    const prose = this.step.replace(/\s+/g, " ");
    expect(prose).toContain(prose.includes(`**${words}**`) ? words : `\`${words}\``);
    return words;
  }

  file(name: string): string {
    return path.join(this.folder, name);
  }

  async pressCtrlC(): Promise<void> {
    expect(this.steps).toEqual([]);
    this.server!.child.kill("SIGINT");
    expect(await this.server!.exited).toBe(0);
  }

  private async type(line: string): Promise<void> {
    if (!line.startsWith("pci9111 serve")) {
      this.printed = await this.terminal.run(line);
      return;
    }
    const { child, output } = (this.server = this.terminal.start(line));
    [this.consoleUrl] = await waitFor("the console's address", () => {
      if (child.exitCode !== null) throw new Error(output.stderr);
      return /http:\S+(?=\s)/.exec(output.stdout);
    });
  }
}
