// Works a loaded stand-in through its files, which loaded/folder.h lists. It needs nothing but
// Node, so it runs under Wine too.
import { appendFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";

export interface Pins {
  analogCode: number;
  digital: number;
  edo: number;
  edoMode: number;
}

export const filesFolder = (library: string) => path.join(path.dirname(library), "stand-in");

/**
 * A command takes effect at the library's next call, in whichever process. A fault that lasts
 * also applies to later processes. `index` is a card's index, as in the settings.
 */
export class StandIn {
  constructor(readonly library: string) {}

  /** The output pins, also after the process has ended. */
  outputs(index = 0): Pins {
    return this.outputLog(index).at(-1)!;
  }

  /** Each state of the pins since power-on, or at least the last 5,000. */
  outputLog(index = 0): Pins[] {
    const states = this.rows(`states-${index}`).map((row) => row.slice(0, 4));
    return states
      .filter((row, place) => row.join() !== states[place - 1]?.join())
      .map((row) => row.map(Number))
      .map(([analogCode, digital, edo, edoMode]) => ({ analogCode, digital, edo, edoMode }));
  }

  /** Whether the driver takes a run to be active, as it still does after a kill. */
  running(index = 0): boolean {
    return this.rows(`states-${index}`).at(-1)![4] === "1";
  }

  /** How often Register_Card has reached the card. */
  openings(index = 0): number {
    return Number(this.rows(`openings-${index}`)[0]?.[0] ?? 0);
  }

  /** The counts of all processes by name, which are `{}` if all is well. */
  misuse(): Record<string, number> {
    const files = readdirSync(filesFolder(this.library)).filter((name) => /^misuse-/.test(name));
    const counts: Record<string, number> = {};
    for (const [kind, count] of files.flatMap((file) => this.rows(file))) {
      counts[kind] = (counts[kind] ?? 0) + Number(count);
    }
    return counts;
  }

  /**
   * The next interrupt comes so late that the FIFO drops that many conversions, unreported. The
   * default is a prime, so it shifts the inputs of any scan.
   */
  overrun(conversions = 1031, index = 0): void {
    this.command("lose", index, conversions);
  }

  setUnplugged(unplugged: boolean, index = 0): void {
    this.command("unplugged", index, Number(unplugged));
  }

  setExternalClock(hertz: number, index = 0): void {
    this.command("clock", index, hertz);
  }

  setInterruptsCut(cut: boolean, index = 0): void {
    this.command("cut", index, Number(cut));
  }

  /** NaN returns the input to its signal. */
  holdInput(input: number, volts: number, index = 0): void {
    this.command("hold", index, input, volts);
  }

  /** The function does nothing and returns `code`: so many times, or until it is given code 0. */
  failCall(name: string, code: number, times?: number): void {
    this.command("fail", name, code, times ?? -1);
  }

  private command(...words: (string | number)[]): void {
    appendFileSync(path.join(filesFolder(this.library), "commands"), `${words.join(" ")}\n`);
  }

  /** A last line that is still being written is left out. */
  private rows(name: string): string[][] {
    const file = path.join(filesFolder(this.library), name);
    const lines = existsSync(file) ? readFileSync(file, "utf8").split("\n").slice(0, -1) : [];
    return lines.map((line) => line.split(" "));
  }
}
