// A Windows of a test's own: a copy of the prefix that prepare.sh made, with its own wineserver.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { linux } from "../../server/platform/linux/linux.js";

export interface WineOptions {
  /** The whole of standard input. */
  input?: string;
  env?: Record<string, string>;
  /** A Linux path. */
  cwd?: string;
}

const open = new Set<Wine>();
atEndOfFile(() => open.forEach((wine) => wine.close()));

export class Wine {
  private readonly folder = mkdtempSync(path.join(tmpdir(), "pci9111-wine-"));
  readonly prefix = path.join(this.folder, "prefix");
  private readonly env = {
    ...process.env,
    HOME: this.folder,
    // Wine reads the names of files in the locale's encoding.
    LC_ALL: "C.UTF-8",
    WINEPREFIX: this.prefix,
    WINEDEBUG: "-all",
    WINEDLLOVERRIDES: "mscoree=;mshtml=;winemenubuilder.exe=d",
  };
  private runs = 0;

  /** It is closed at the end of the test file, unless the test has done that. */
  constructor() {
    execFileSync("cp", ["-a", "--reflink=auto", packageFile(".cache/wine/prefix"), this.prefix]);
    open.add(this);
    this.powerOn();
  }

  /** The Linux path of `C:\…`. */
  linuxPath(windowsPath: string): string {
    return path.join(this.prefix, "drive_c", ...windowsPath.split("\\").slice(1));
  }

  /** What Windows calls a Linux path: `C:\…` within the prefix, otherwise `Z:\…`. */
  windowsPath(linuxPath: string): string {
    const within = path.relative(this.linuxPath("C:"), linuxPath);
    const named = within.startsWith("..") ? `Z:${path.resolve(linuxPath)}` : `C:/${within}`;
    return named.replaceAll("/", "\\");
  }

  /** Its standard streams are files, since Node for Windows cannot use a Linux pipe. */
  start(program: string, args: string[] = [], options: WineOptions = {}) {
    const file = (stream: string) => path.join(this.folder, `${this.runs}.${stream}`);
    this.runs++;
    const [stdin, stdout, stderr] = [file("in"), file("out"), file("err")];
    writeFileSync(stdin, options.input ?? "");
    const stdio = [openSync(stdin, "r"), openSync(stdout, "a"), openSync(stderr, "a")];
    const env = { ...this.env, ...options.env };
    const cwd = options.cwd ?? this.linuxPath("C:");
    const child = spawn("wine", [program, ...args], { env, cwd, stdio });
    stdio.forEach((descriptor) => closeSync(descriptor));
    return {
      child,
      stdout: () => readFileSync(stdout, "utf8"),
      stderr: () => readFileSync(stderr, "utf8"),
      exited: once(child, "exit").then(([code, signal]) => (code ?? signal) as number | string),
    };
  }

  /** In a console without a title, which `script` gives it. */
  startInConsole(program: string, args: string[]) {
    const command = ["exec", "wine", program, ...args].map(linux.shellWord).join(" ");
    const options = { env: { ...this.env, SHELL: "/bin/sh" }, cwd: this.linuxPath("C:") };
    const child = spawn("script", ["--quiet", "--return", "-c", command, "/dev/null"], options);
    let screen = "";
    child.stdout.setEncoding("utf8").on("data", (text: string) => (screen += text));
    return {
      child,
      screen: () => screen,
      exited: once(child, "close").then(([code]) => code as number),
    };
  }

  /** Linux keeps only the low eight bits of the exit code. */
  async run(program: string, args: string[] = [], options: WineOptions = {}) {
    const started = this.start(program, args, options);
    const code = await started.exited;
    return { code, stdout: started.stdout(), stderr: started.stderr() };
  }

  /** As `run`, but a failure throws. Gives the standard output. */
  async succeed(program: string, args: string[] = [], options: WineOptions = {}) {
    const { code, stdout, stderr } = await this.run(program, args, options);
    if (code === 0) return stdout;
    throw new Error(`${[program, ...args].join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  }

  /** Ends every process without warning. The next program to run starts the automatic services. */
  powerCycle(): void {
    this.powerOff();
    this.powerOn();
  }

  close(): void {
    if (!open.delete(this)) return;
    this.powerOff();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Otherwise the wineserver would end, and its services with it, after each command. */
  private powerOn(): void {
    execFileSync("wineserver", ["--persistent"], { env: this.env, stdio: "ignore" });
  }

  private powerOff(): void {
    spawnSync("wineserver", ["--kill"], { env: this.env, stdio: "ignore" });
    spawnSync("wineserver", ["--wait"], { env: this.env, stdio: "ignore" });
  }
}
