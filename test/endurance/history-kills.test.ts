import { expect, test } from "@jest/globals";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { packageFile } from "../../server/common/package.js";
import { historySchema } from "../../server/config/schema/history.js";
import { DATA_LOST, rampVolts, SECOND, seeded, START, StoreRig } from "../history/store-rig.js";

/** Kills a recorder a moment after some commits, and returns how many samples it had read back. */
async function recordAndKill(rig: StoreRig, origin: bigint, commits: number, delayMs: number) {
  const options = {
    folder: rig.folder,
    settings: historySchema.parse(rig.settings),
    origin: String(origin),
  };
  const script = packageFile("test/endurance/record-until-killed.mjs");
  const child = spawn(process.execPath, [script, JSON.stringify(options)], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  let lines = "";
  let timer: NodeJS.Timeout | undefined;
  child.stdout.on("data", (text) => {
    lines += text;
    if (lines.split("\n").length > commits)
      timer ??= setTimeout(() => child.kill("SIGKILL"), delayMs);
  });
  await once(child, "close");
  clearTimeout(timer);
  return Number(lines.trim().split("\n").at(-1));
}

test("50 kills during recording lose nothing that was committed, and each leaves one gap", async () => {
  const random = seeded(50);
  // Short-lived files, so that some kills meet a change of file or thinning.
  const rig = new StoreRig({ maxSize: "8MB", keepSamples: "1min", thinAfter: "1s" });
  rig.close();
  for (let kill = 0; kill < 50; kill++) {
    const origin = START + BigInt(kill) * 1000n * SECOND;
    const promised = await recordAndKill(rig, origin, 1 + Math.floor(random() * 12), random() * 6);
    expect(promised).toBeGreaterThan(0);
    // A copy is checked, so that the next recorder meets the files as the kill left them.
    const checker = rig.copy();
    checker.now = origin + 999n * SECOND;
    checker.settings = {};
    checker.open();
    const {
      origin: first,
      offsets,
      values,
      qualities,
    } = checker.store.query((queries) => queries.read("ramp", { from: origin, limit: 1e6 }));
    expect(first).toBe(origin);
    expect(offsets.length).toBeGreaterThan(promised);
    expect(offsets.findIndex((offset, index) => offset !== index * 1600)).toBe(-1);
    expect(values.findIndex((value, index) => value !== rampVolts(index))).toBe(offsets.length - 1);
    expect(qualities.at(-1)).toBe(DATA_LOST);
    const status = checker.commit();
    expect(checker.notices.filter((notice) => notice.includes("damaged"))).toEqual([]);
    expect(status).toMatchObject({ failure: undefined, damagedFiles: 0 });
    checker.close();
  }
});
