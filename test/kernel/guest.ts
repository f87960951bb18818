import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Duplex, Readable, Writable } from "node:stream";
import { packageFile } from "../../server/common/package.js";

export const CARD_ADDRESS = "0000:00:03.0";
/** Emulation is slow, and slower still on a busy host. */
export const PATIENCE_MS = 15 * 60_000;
export const PACKAGE = "/opt/pci9111-opcua";

/** The simulated card's pins, seen from outside the guest. */
export interface Pins {
  analogVolts: number;
  digital: number;
  /** How often any output has moved. */
  outputChanges: number;
  /** How often the card has raised its interrupt line. */
  interrupts: number;
}

const built = (name: string) => packageFile(`.cache/kernel/${name}`);
const CONSOLE = built("console.log");
/** Each script that a guest ran, with its output and duration. */
const TRANSCRIPT = built("transcript.log");

// Units that only prepare a disk or a console, and would cost seconds under emulation.
const SKIPPED = ["ldconfig", "systemd-firstboot", "systemd-journal-catalog-update"];
const KERNEL_OPTIONS = [
  "console=ttyS0 quiet panic=-1 mitigations=off nosoftlockup no_timer_check",
  // On a busy host the kernel measures the TSC's rate several times too low, and its time races.
  "clocksource=hpet tsc=unstable",
  "cryptomgr.notests init_on_alloc=0 rdinit=/lib/systemd/systemd",
  "systemd.unit=test-shell.service systemd.default_timeout_start_sec=900",
  "systemd.journald.forward_to_console=1",
  ...SKIPPED.map((unit) => `systemd.mask=${unit}.service`),
].join(" ");

const QEMU = [
  // One processor, since the proxy device drops an access that comes during another.
  ["qemu-system-x86_64", "-accel", "tcg", "-smp", "1", "-no-reboot"],
  ["-nodefaults", "-nic", "none", "-display", "none"],
  // The proxy device insists on memory that another process could map.
  ["-object", "memory-backend-memfd,id=ram,size=1G,share=on", "-machine", "pc,memory-backend=ram"],
  ["-kernel", built("vmlinuz"), "-initrd", built("guest.cpio"), "-append", KERNEL_OPTIONS],
  ["-serial", `file:${CONSOLE}`, "-chardev", "socket,id=shell,fd=3", "-serial", "chardev:shell"],
  ["-chardev", "socket,id=pins,fd=4", "-serial", "chardev:pins"],
].flat();

/** Sends a line and gives the line that answers it, one exchange at a time. */
function conversation(from: Readable, to: Writable) {
  const lines = createInterface({ input: from })[Symbol.asyncIterator]();
  let previous: Promise<unknown> = Promise.resolve();
  return (request?: string): Promise<string> => {
    const answer = previous.then(async () => {
      if (request !== undefined) to.write(`${request}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`The guest has stopped:\n${readFileSync(CONSOLE, "utf8")}`);
      return value;
    });
    previous = answer;
    return answer;
  };
}

/** Debian under QEMU with no network device, and the simulator as its PCI-9111. */
export class Guest {
  private readonly child;
  private readonly exited;
  private readonly shell;
  private readonly card;

  constructor(
    readonly model: "HR" | "DG",
    revision: number,
    otherDevices: string[] = [],
  ) {
    const devices = otherDevices.flatMap((device) => ["-device", device]);
    this.child = spawn(built("virtual-card"), [model, String(revision), ...QEMU, ...devices], {
      stdio: ["pipe", "pipe", "inherit", "pipe", "pipe"],
    });
    this.exited = once(this.child, "exit");
    const serialPort = this.child.stdio[3] as Duplex;
    this.shell = conversation(serialPort, serialPort);
    this.card = conversation(this.child.stdout!, this.child.stdin!);
    const fromGuest = createInterface({ input: this.child.stdio[4] as Duplex });
    fromGuest.on("line", (command) => void this.pins(command));
  }

  async booted(): Promise<void> {
    await this.shell();
  }

  /** Runs a shell script as root. */
  async attempt(script: string): Promise<{ status: number; output: string }> {
    const start = performance.now();
    const [status, encoded = ""] = (await this.shell(btoa(script))).split(" ");
    const output = Buffer.from(encoded, "base64").toString().trimEnd();
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    appendFileSync(TRANSCRIPT, `$ ${script.trim()}\n${output}\n[status ${status}, ${seconds} s]\n`);
    return { status: Number(status), output };
  }

  /** The script's output. Throws if any of its commands fails. */
  async run(script: string): Promise<string> {
    const { status, output } = await this.attempt(script);
    if (status !== 0) throw new Error(`${script}\nended with status ${status}:\n${output}`);
    return output;
  }

  /** Gives the virtual card a command, such as `hold 4 2.5`, or with none merely looks. */
  async pins(command = ""): Promise<Pins> {
    return JSON.parse(await this.card(command));
  }

  async stop(): Promise<void> {
    this.child.stdin!.end();
    await this.exited;
  }
}
