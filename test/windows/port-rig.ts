// The staged program under Wine. It and every test's files are in folders with spaces and accents.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { prepareFolder } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { Wine, type WineOptions } from "./wine.js";

export const PROGRAM = "C:\\Mes Programmes\\pci9111 é";
const NODE = `${PROGRAM}\\runtime\\node.exe`;
export const MAIN = `${PROGRAM}\\dist\\cli\\main.js`;

export class WindowsPc {
  readonly wine = new Wine();
  private count = 0;

  constructor() {
    const stage = packageFile("server/setup/windows/stage.js");
    execFileSync(process.execPath, [stage, this.wine.linuxPath(PROGRAM)], { stdio: "pipe" });
  }

  /** The Linux path of a new folder on C:. */
  newFolder(): string {
    const folder = this.wine.linuxPath(`C:\\Prüfstand Süd ${++this.count}`);
    mkdirSync(folder);
    return folder;
  }

  /** `config` is the Windows path of the settings, and the others are Linux paths. */
  site(settings: Record<string, unknown>, { folder = this.newFolder(), makesKey = false } = {}) {
    const files = prepareFolder(settings, { folder, makesKey });
    return { ...files, config: this.wine.windowsPath(files.configFile) };
  }

  pci9111(args: string[], options?: WineOptions) {
    return this.wine.run(NODE, [MAIN, ...args], options);
  }

  /** Throws unless it exits with 0. Gives the standard output. */
  succeed(args: string[], options?: WineOptions): Promise<string> {
    return this.wine.succeed(NODE, [MAIN, ...args], options);
  }

  /** Runs the text of a module, in which `built` imports a file of dist/. */
  script(text: string): Promise<string> {
    const file = path.join(this.newFolder(), "script.mjs");
    const dist = JSON.stringify(`file:///${encodeURI(PROGRAM.replaceAll("\\", "/"))}/dist/`);
    writeFileSync(file, `const built = (file) => import(${dist} + file);\n${text}`);
    return this.wine.succeed(NODE, [this.wine.windowsPath(file)]);
  }

  async serve(config: string, mode: "read" | "unread" = "read") {
    const orders = this.wine.linuxPath(`C:\\orders ${++this.count}`);
    const serve = [MAIN, "serve", "--config", config, "--stop-with-stdin"];
    const host = this.helper("port-host.mjs", [this.wine.windowsPath(orders), mode, ...serve]);
    const [url] = await host.untilOutput(/opc\.tcp:\/\/\S+(?=\s)/);
    const end = (order: "stop" | "kill") => {
      writeFileSync(orders, order);
      return host.exited;
    };
    return { ...host, url, stop: () => end("stop"), kill: () => end("kill") };
  }

  /** Another program opens the files, which are Linux paths. Resolves with what closes them. */
  async hold(how: "reader" | "owner", files: string[]): Promise<() => Promise<unknown>> {
    const done = this.wine.linuxPath(`C:\\done ${++this.count}`);
    const [doneThere = "", ...there] = [done, ...files].map((file) => this.wine.windowsPath(file));
    const holder = this.helper("port-holder.mjs", [PROGRAM, doneThere, how, ...there]);
    await holder.untilOutput(/holding/);
    return () => {
      writeFileSync(done, "");
      return holder.exited;
    };
  }

  private helper(name: string, args: string[]) {
    const file = this.wine.windowsPath(packageFile(`test/windows/${name}`));
    const started = this.wine.start(NODE, [file, ...args]);
    const look = (pattern: RegExp) => {
      if (started.child.exitCode !== null) throw new Error(`${name} ended:\n${started.stderr()}`);
      return pattern.exec(started.stdout());
    };
    const untilOutput = (pattern: RegExp) => waitFor(`${pattern}`, () => look(pattern), 240_000);
    return { ...started, untilOutput };
  }
}
