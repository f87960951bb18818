// Runs under Wine, and starts a server as a service's host does. `node port-host.mjs ORDERS MODE ARGS…`
// It ends the server's standard input when the file ORDERS says "stop", and kills it at "kill".
// With the mode "unread", standard error is a pipe that nobody reads.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const [orders, mode, ...args] = process.argv.slice(2);
const server = spawn(process.execPath, args, { stdio: "pipe" });
server.stdout.pipe(process.stdout);
if (mode !== "unread") server.stderr.pipe(process.stderr);

const timer = setInterval(() => {
  const order = existsSync(orders) ? readFileSync(orders, "utf8") : "";
  if (order === "stop") server.stdin.end();
  if (order === "kill") server.kill();
  if (order) clearInterval(timer);
}, 50);
server.on(mode === "unread" ? "exit" : "close", (code) => process.exit(code ?? 9));
