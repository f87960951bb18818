// Preload this into a server, with CLOCK_FILE set. On SIGUSR2 the process's date steps by the
// milliseconds in that file, which is then removed. The monotonic clock is left alone.
import { readFileSync, rmSync } from "node:fs";

const RealDate = Date;
let shift = 0;
const now = () => RealDate.now() + shift;

globalThis.Date = new Proxy(RealDate, {
  construct: (target, args, kind) => Reflect.construct(target, args.length ? args : [now()], kind),
  get: (target, name) => (name === "now" ? now : target[name]),
});

process.on("SIGUSR2", () => {
  shift += Number(readFileSync(process.env.CLOCK_FILE, "utf8"));
  rmSync(process.env.CLOCK_FILE);
});
