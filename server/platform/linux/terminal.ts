import { constants, openSync, writeSync } from "node:fs";
import { Writable } from "node:stream";
import { WriteStream } from "node:tty";
import { codeOf } from "../errors.js";
import type { Terminal } from "../interface.js";

const RETRY_MS = 200;

export const terminal: Terminal = {
  nonBlocking: (stream) =>
    stream instanceof WriteStream ? (nonBlockingTerminal(stream) ?? stream) : stream,
  // Nothing to wait for: whatever the reader can accept has already been written.
  flush: () => Promise.resolve(),
};

/** Node's own writes to a terminal block, so Ctrl-S would stop the event loop. */
function nonBlockingTerminal(terminal: WriteStream & { fd?: number }): Writable | undefined {
  // After `sudo -u` the terminal belongs to another user, and only /dev/tty opens.
  for (const device of [`/dev/fd/${String(terminal.fd)}`, "/dev/tty"]) {
    try {
      const flags = constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
      const descriptor = openSync(device, flags);
      return new Writable({
        write: (bytes: Buffer, _encoding, done) => writeWhenReady(descriptor, bytes, done),
      });
    } catch {
      continue;
    }
  }
  return undefined;
}

function writeWhenReady(descriptor: number, bytes: Buffer, done: () => void): void {
  let written = 0;
  try {
    written = writeSync(descriptor, bytes);
  } catch (error) {
    // Any other error means that the terminal has gone.
    if (codeOf(error) !== "EAGAIN") written = bytes.length;
  }
  if (written === bytes.length) done();
  else setTimeout(writeWhenReady, RETRY_MS, descriptor, bytes.subarray(written), done).unref();
}
