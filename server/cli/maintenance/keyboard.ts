import { emitKeypressEvents, type Key } from "node:readline";
import type { Streams } from "./session.js";

/** Single keys from a terminal or a pipe. The end of input, Ctrl-C and Ctrl-D all read as "q". */
export class Keyboard {
  private keys: string[] = [];
  private hasEnded = false;
  private wake: (() => void) | undefined;

  constructor(private readonly input: Streams["stdin"]) {
    emitKeypressEvents(input);
    if (input.isTTY) input.setRawMode?.(true);
    input.on("keypress", (text: string | undefined, key: Key) => {
      if (key.ctrl && (key.name === "c" || key.name === "d")) this.hasEnded = true;
      // A terminal's Enter is "return" and a pipe's is "enter". A pipe from Windows sends both.
      else if (key.name === "return") this.keys.push(input.isTTY ? "enter" : "");
      else this.keys.push(key.name ?? text ?? "");
      this.wake?.();
    });
    input.on("end", () => {
      this.hasEnded = true;
      this.wake?.();
    });
  }

  /** So that a key held a moment too long does not answer the next question. */
  forgetTypeAhead(): void {
    if (this.input.isTTY) this.keys = [];
  }

  /** The next key's name, or undefined if none comes in time. */
  async next(timeoutMs: number): Promise<string | undefined> {
    if (this.keys.length === 0 && !this.hasEnded) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        timer = setTimeout(resolve, timeoutMs);
      });
      clearTimeout(timer);
    }
    return this.keys.shift() ?? (this.hasEnded ? "q" : undefined);
  }

  close(): void {
    if (this.input.isTTY) this.input.setRawMode?.(false);
    this.input.pause();
  }
}
