// Node's own writes block while text is selected in the console, and while a pipe is full.
import { fstatSync } from "node:fs";
import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { Terminal } from "../interface.js";
import type { Native } from "./native.js";

const POLL_MS = 20;
const FLUSH_POLLS = 25;

type Writer = Pick<Native, "writeInBackground" | "isWritingInBackground">;

export function windowsTerminal(native: () => Writer): Terminal {
  const outputs = new Map<number, Writable>();
  const isWaiting = () => [...outputs.values()].some((output) => output.writableLength > 0);
  return {
    nonBlocking(stream) {
      const { fd } = stream;
      if ((fd !== 1 && fd !== 2) || isFile(fd)) return stream;
      const output = outputs.get(fd) ?? backgroundOutput(fd, native());
      outputs.set(fd, output);
      return output;
    },
    async flush() {
      for (let polls = 0; polls < FLUSH_POLLS && isWaiting(); polls++) await sleep(POLL_MS);
    },
  };
}

function isFile(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    return false;
  }
}

export function backgroundOutput(descriptor: number, writer: Writer): Writable {
  function whenWritten(done: () => void): void {
    const look = () => (writer.isWritingInBackground(descriptor) ? whenWritten(done) : done());
    setTimeout(look, POLL_MS).unref();
  }
  return new Writable({
    writev(chunks, done) {
      writer.writeInBackground(descriptor, chunks.map(({ chunk }) => String(chunk)).join(""));
      whenWritten(done);
    },
  });
}
