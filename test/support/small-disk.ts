import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { scratchFolder } from "./scratch.js";

export const DISK_BYTES = 16e6;

/** A script that runs its arguments with a small disk at `folder`, which no other process has. */
export function onSmallDisk(folder: string, ...command: string[]): string {
  const script = path.join(scratchFolder(), "run.sh");
  const mount = `mount -t tmpfs -o size=${DISK_BYTES} none "$0" && exec "$@"`;
  const words = [mount, folder, ...command].map((word) => `'${word}'`).join(" ");
  mkdirSync(folder, { recursive: true });
  writeFileSync(script, `#!/bin/sh\nexec unshare --map-root-user --mount sh -c ${words} "$@"\n`, {
    mode: 0o755,
  });
  return script;
}

export const canMount = spawnSync(onSmallDisk(scratchFolder(), "true")).status === 0;
