// Runs under Wine, and keeps files open until the file DONE exists. `node port-holder.mjs PROGRAM DONE HOW FILE…`
// A "reader" shares them for reading and writing, as an export or a log viewer does. An "owner"
// shares nothing.
import { existsSync, openSync } from "node:fs";
import { createRequire } from "node:module";

/** libuv's UV_FS_O_EXLOCK. */
const UNSHARED = 0x1000_0000;
const [program, done, how, ...files] = process.argv.slice(2);
// Node's own files can be deleted and renamed while they are open, and SQLite's cannot.
const Sqlite = createRequire(`${program}\\`)("better-sqlite3");
const held = files.map((file) =>
  how === "owner" ? openSync(file, UNSHARED) : new Sqlite(file, { readonly: true }),
);
console.log("holding");
setInterval(() => existsSync(done) && process.exit(held.length > 0 ? 0 : 1), 50);
