import { execFile, execFileSync } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { packageFile } from "../../server/common/package.js";
import { scratchFolder } from "../support/scratch.js";

export const PASSWORD = "grüße aus der Warte";

export interface Reading {
  time: string;
  value: number;
  status: string;
}

function folderWithCertificate(): string {
  const folder = scratchFolder();
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=scada";
  const rest = "-addext subjectAltName=URI:urn:scada -keyout scada-key.pem -out scada.pem";
  execFileSync("openssl", `${request} ${rest}`.split(" "), { cwd: folder, stdio: "pipe" });
  return folder;
}

/** Runs client.py, with a certificate that OpenSSL made. Each call is a session of its own. */
export class Asyncua {
  readonly certificate: string;
  private readonly python = path.join(
    execFileSync("bash", [packageFile("test/interop/python.sh")], { encoding: "utf8" }).trim(),
    "bin/python",
  );

  constructor(
    private readonly url: string,
    private readonly folder = folderWithCertificate(),
  ) {
    this.certificate = path.join(folder, "scada.pem");
  }

  /** The same client, for another server. */
  at(url: string): Asyncua {
    return new Asyncua(url, this.folder);
  }

  async read(node: string): Promise<Reading> {
    return (await this.run("read", node))[0];
  }

  async write(values: Record<string, unknown>): Promise<void> {
    await this.run("write", JSON.stringify(values));
  }

  live(node: string, count: number): Promise<Reading[]> {
    return this.run("live", node, String(count));
  }

  /** What is stored for the time that these readings span. */
  history(node: string, readings: Reading[]): Promise<Reading[]> {
    return this.run("history", node, readings[0].time, readings.at(-1)!.time);
  }

  private async run(...args: string[]): Promise<Reading[]> {
    const script = [packageFile("test/windows/client.py"), this.url, this.folder];
    const options = { env: { ...process.env, PASSWORD }, maxBuffer: 500e6 };
    const { stdout } = await promisify(execFile)(this.python, [...script, ...args], options);
    return JSON.parse(stdout);
  }
}
