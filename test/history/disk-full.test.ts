import { expect, test } from "@jest/globals";
import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { packageFile } from "../../server/common/package.js";
import { scratchFolder } from "../support/scratch.js";
import { DATA_LOST } from "./store-rig.js";

/** Arguments of `unshare` that run a command with a disk of 8 MB, which only it sees, at `folder`. */
function onSmallDisk(folder: string, ...command: string[]): string[] {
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

const canMount = spawnSync("unshare", onSmallDisk(scratchFolder(), "true")).status === 0;
type Row = [ticks: number, value: number | null, quality: number];

(canMount ? test : test.skip)(
  "a full disk is reported once, marked as a gap and outlasted (needs user namespaces)",
  async () => {
    const folder = scratchFolder();
    const command = onSmallDisk(
      folder,
      process.execPath,
      packageFile("test/history/fill-the-disk.mjs"),
      folder,
    );
    const { stdout } = await promisify(execFile)("unshare", command);
    const { count, notices, whileFull, events, ramp, output } = JSON.parse(stdout) as Record<
      "whileFull" | "ramp" | "output",
      Row[]
    > &
      Record<string, unknown>;

    expect(notices).toEqual([
      expect.stringMatching(/cannot be written.*disk is full/),
      expect.stringContaining("recorded again"),
    ]);
    const gap = ramp.findIndex(([, , quality]) => quality === DATA_LOST);
    expect(gap).toBeGreaterThanOrEqual(30);
    expect(whileFull).toEqual(ramp.slice(0, gap));
    const resumed = ramp[gap + 1][0] / 100_000;
    expect(resumed).toBeGreaterThan(gap + 120);
    const sample = (index: number) => [index * 100_000, (index * 10) / 32768, 0];
    const all = Array.from({ length: Number(count) }, (_, index) => sample(index));
    expect(ramp).toEqual([
      ...all.slice(0, gap),
      [gap * 100_000, null, DATA_LOST],
      ...all.slice(resumed),
    ]);
    expect(output.map(([, value]) => value)).toEqual([1, null, 2]);
    expect(events).toEqual(["while full"]);
  },
);
