import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { scratchFolder } from "./scratch.js";

export const DISK_BYTES = 16e6;

/** A script that runs its arguments with a small disk at `folder`, which no other process has. */
export function onSmallDisk(folder: string, ...command: string[]): string {
  return onMount(`mount -t tmpfs -o size=${DISK_BYTES} none "$0"`, folder, command);
}

/** The same, with what is in `folder` now, and read-only. */
export function onReadOnlyDisk(folder: string, ...command: string[]): string {
  return onMount(`mount --bind -o ro "$0" "$0"`, folder, command);
}

function onMount(mount: string, folder: string, command: string[]): string {
  const script = path.join(scratchFolder(), "run.sh");
  const words = [`${mount} && exec "$@"`, folder, ...command].map((word) => `'${word}'`).join(" ");
  mkdirSync(folder, { recursive: true });
  writeFileSync(script, `#!/bin/sh\nexec unshare --map-root-user --mount sh -c ${words} "$@"\n`, {
    mode: 0o755,
  });
  return script;
}

export const canMount = spawnSync(onSmallDisk(scratchFolder(), "true")).status === 0;
