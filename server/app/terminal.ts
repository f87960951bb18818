// Standard output and error, for a server that must not wait for whoever reads them.
import { constants, openSync, writeSync } from "node:fs";
import { Writable } from "node:stream";
import { WriteStream } from "node:tty";
import { codeOf } from "../common/errors.js";

const MOST_WAITING_BYTES = 1_000_000;
const RETRY_MS = 200;

/** Drops what is written while a stopped terminal or a full pipe has too much waiting, and says so. */
export function withoutWaiting(stream: Writable): Writable {
  const output = stream instanceof WriteStream ? (nonBlockingTerminal(stream) ?? stream) : stream;
  // A closed pipe must not stop acquisition.
  output.on("error", () => undefined);
  let dropped = 0;
  output.on("drain", () => {
    if (dropped > 0) output.write(`${dropped} lines were not shown here. The log file has them.\n`);
    dropped = 0;
  });
  return new Writable({
    write(line: Buffer, _encoding, done) {
      if (output.writableLength > MOST_WAITING_BYTES) dropped++;
      else output.write(line);
      done();
    },
  });
}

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
