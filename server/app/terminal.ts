// Standard output and error, for a server that must not wait for whoever reads them.
import { Writable } from "node:stream";
import { platform } from "../platform/platform.js";

const MOST_WAITING_BYTES = 1_000_000;

/** Drops lines while a paused terminal or a full pipe is backed up, and later reports how many. */
export function withoutWaiting(stream: Writable): Writable {
  const output = platform.terminal.nonBlocking(stream);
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
