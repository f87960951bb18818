// A plant's PC under Wine: the MSI installed, and its service on back end dask with the stand-in.
import { mkdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { stringify } from "yaml";
import { installStandIn, type StandIn } from "../support/dask.js";
import { freePort } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";
import { Asyncua, PASSWORD } from "./asyncua.js";
import {
  buildMsi,
  install,
  PROGRAM_FOLDER,
  serviceLog,
  serviceStatus,
  SETTINGS_FILE,
  SETTINGS_FOLDER,
} from "./msi.js";
import { Wine } from "./wine.js";

/** All 16 inputs at the card's full rate. No initial value is a safe one. */
export const CARD = {
  name: "Card0",
  model: "HR",
  backend: "dask",
  acquisition: { lastInput: 15, scanRateHz: 6250 },
  analogOutput: { initial: 0, safe: -5 },
  digitalOutputs: { initial: 0, safe: 0x8001 },
};

/** Resolves once the port acknowledges the Hello message of OPC UA Part 6. */
async function sayHello(port: number): Promise<void> {
  const url = `opc.tcp://127.0.0.1:${port}`;
  const numbers = Uint32Array.of(32 + url.length, 0, 65_536, 65_536, 0, 0, url.length);
  const socket = connect(port, "127.0.0.1");
  socket.write(Buffer.concat([Buffer.from("HELF"), Buffer.from(numbers.buffer), Buffer.from(url)]));
  for await (const answer of socket) if (String(answer).startsWith("ACK")) return;
  throw new Error("The port closed without an answer");
}

export class PlantPc {
  readonly wine = new Wine();
  readonly dataDir = this.wine.linuxPath(`${SETTINGS_FOLDER}\\data`);
  /** Where the server looks for ADLINK's library by itself. */
  readonly card: StandIn = installStandIn(this.wine.linuxPath("C:\\windows\\system32"), {
    target: "windows",
  });
  readonly client: Asyncua;

  private constructor(
    private readonly port: number,
    readonly webPort: number,
  ) {
    this.client = new Asyncua(`opc.tcp://127.0.0.1:${port}`);
  }

  /** The settings are there before the install, so that the service takes no fixed port. */
  static async setUp(): Promise<PlantPc> {
    const pc = new PlantPc(await freePort(), await freePort());
    mkdirSync(pc.wine.linuxPath(SETTINGS_FOLDER), { mode: 0o700 });
    pc.writeSettings();
    await install(pc.wine, await buildMsi());
    await pc.command(["user", "add", "hmi", "--role", "operator"], PASSWORD);
    await pc.command(["cert", "trust", pc.wine.windowsPath(pc.client.certificate)]);
    return pc;
  }

  writeSettings(changes: object = {}): void {
    const settings = {
      server: { host: "127.0.0.1", port: this.port },
      web: { port: this.webPort },
      cards: [CARD],
      ...changes,
    };
    writeFileSync(this.wine.linuxPath(SETTINGS_FILE), stringify(settings), { mode: 0o600 });
  }

  /** Runs the installed `pci9111` on the service's settings, and gives what it prints. */
  command(args: string[], input?: string): Promise<string> {
    const program = `${PROGRAM_FOLDER}\\pci9111.exe`;
    return this.wine.succeed(program, [...args, "--config", SETTINGS_FILE], { input });
  }

  /** Starts the service unless it runs, and waits until a client gets samples from it. */
  async start(): Promise<void> {
    if ((await serviceStatus(this.wine))?.state === "STOPPED") {
      await this.wine.succeed("net", ["start", "pci9111"]);
    }
    await this.waitUntilServing();
  }

  async waitUntilServing(): Promise<void> {
    let failure: unknown;
    const isGood = async () => (await this.client.read("Card0.AI.02.Value")).status === "Good";
    // A start first tries its port for a moment, and asyncua may wait out its whole timeout there.
    const attempt = () =>
      sayHello(this.port)
        .then(isGood)
        .catch((error) => void (failure = error));
    await waitFor("a Good value", attempt, 180_000).catch(() => {
      throw new Error(`The service does not serve: ${failure}\n${serviceLog(this.wine)}`);
    });
  }
}
