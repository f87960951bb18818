import { spawnSync } from "node:child_process";
import { scratchFolder } from "./scratch.js";

/** Arguments of `unshare` that run a command with a disk of 8 MB, which only it sees, at `folder`. */
export function onSmallDisk(folder: string, ...command: string[]): string[] {
  return [
    "--map-root-user",
    "--mount",
    "sh",
    "-c",
    'mount -t tmpfs -o size=8m none "$0" && exec "$@"',
    folder,
    ...command,
  ];
}

export const canMount = spawnSync("unshare", onSmallDisk(scratchFolder(), "true")).status === 0;
