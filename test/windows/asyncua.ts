import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { createInterface } from "node:readline";
import { packageFile } from "../../server/common/package.js";
import { scratchFolder } from "../support/scratch.js";

export const PASSWORD = "grüße aus der Warte";

export interface Reading {
  time: string;
  value: number;
  status: string;
}

/** Runs client.py, with a certificate that OpenSSL made, until the test file ends. */
function startPython() {
  const cwd = scratchFolder();
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=scada";
  const rest = "-addext subjectAltName=URI:urn:scada -keyout scada-key.pem -out scada.pem";
  execFileSync("openssl", `${request} ${rest}`.split(" "), { cwd, stdio: "pipe" });

  const venv = execFileSync("bash", [packageFile("test/interop/python.sh")], { encoding: "utf8" });
  const child = spawn(`${venv.trim()}/bin/python`, [packageFile("test/windows/client.py")], {
    cwd,
    env: { ...process.env, PASSWORD },
    stdio: ["pipe", "pipe", "inherit"],
  });
  atEndOfFile(() => child.kill() && once(child, "exit"));
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { certificate: path.join(cwd, "scada.pem"), requests: child.stdin, answers };
}

/** Each call is a session of its own. */
export class Asyncua {
  constructor(
    private readonly url: string,
    private readonly python = startPython(),
  ) {}

  get certificate(): string {
    return this.python.certificate;
  }

  /** The same client, for another server. */
  at(url: string): Asyncua {
    return new Asyncua(url, this.python);
  }

  async read(node: string): Promise<Reading> {
    return (await this.run("read", node))[0];
  }

  async write(values: Record<string, unknown>): Promise<void> {
    await this.run("write", values);
  }

  live(node: string, count: number): Promise<Reading[]> {
    return this.run("live", node, count);
  }

  /** What is stored for the time that these readings span. */
  history(node: string, readings: Reading[]): Promise<Reading[]> {
    return this.run("history", node, readings[0].time, readings.at(-1)!.time);
  }

  private async run(...request: unknown[]): Promise<Reading[]> {
    this.python.requests.write(`${JSON.stringify([this.url, ...request])}\n`);
    const { result, error } = JSON.parse((await this.python.answers.next()).value);
    if (error) throw new Error(`asyncua's ${JSON.stringify(request)} failed: ${error}`);
    return result;
  }
}
