// Reloads of a server in a process of its own: many of them, on a full disk, and by another user.
import { expect, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { askToReload } from "../../server/app/reload/command-client.js";
import { packageFile } from "../../server/common/package.js";
import { unprivilegedTest } from "../cli/data-folder-rig.js";
import { connect } from "../support/client.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, startServer, writeSettings } from "../support/server.js";
import { canMount, DISK_BYTES, onSmallDisk } from "../support/small-disk.js";
import { isShort } from "../support/tier.js";
import { waitFor } from "../support/wait.js";

const NOBODY = 65534;
const RELOADS = isShort ? 20 : 200;

/** A tag on a steady 5 V, which reads `value`. */
const reading = (value: number) => ({
  cards: [
    simulatedCard({
      inputs: [{ input: 1, tag: "PT-110", scale: { volts: [0, 5], to: [0, value] } }],
      simulator: { signals: { 1: { kind: "dc", volts: 5 } } },
    }),
  ],
});

/** Each of these rescales one tag, moves one with its alarm, removes one and adds one. */
const edition = (number: number) => ({
  cards: [
    simulatedCard({
      inputs: [
        { input: 0, tag: "PT-110", scale: { volts: [0, 5], to: [0, number] } },
        { input: 1 + (number % 2), tag: "TT-101", alarms: { high: 2 } },
      ],
      digitalInputs: {
        lines: [{ line: number % 16, tag: `ZS-${number}`, alarm: { normal: false } }],
      },
    }),
  ],
});

/** Less history's files, of which it opens another set for each tier as that gets its first data. */
function handlesOf(pid: number) {
  const open = spawnSync("ls", ["-l", `/proc/${pid}/fd`], { encoding: "utf8" }).stdout.split("\n");
  return {
    descriptors: open.filter((line) => !line.includes("/history/")).length,
    threads: readdirSync(`/proc/${pid}/task`).length,
  };
}

test(
  "reloads, applied or refused, leave no memory, thread or descriptor behind",
  async () => {
    const report = path.join(scratchFolder(), "held.json");
    const nodeArgs = ["--expose-gc", "--import", packageFile("test/support/probe.js")];
    const server = await startServer(edition(1), { nodeArgs, env: { PROBE_FILE: report } });
    const client = await connect(server.url);
    await Promise.all(["PT-110", "TT-101", "TT-101.Alarm.Level"].map((tag) => client.monitor(tag)));
    let value = 1;
    async function heldAfter(reloads: number) {
      for (let count = 1; count <= reloads; count++) {
        const isValid = count % 4 !== 0;
        writeSettings(isValid ? edition(++value) : { cards: [] }, server.folder);
        expect((await askToReload(server.configFile)).outcome).toBe(
          isValid ? "applied" : "refused",
        );
      }
      rmSync(report, { force: true });
      server.child.kill("SIGUSR2");
      await waitFor("the report", () => existsSync(report));
      return { ...JSON.parse(readFileSync(report, "utf8")), ...handlesOf(server.child.pid!) };
    }

    const before = await heldAfter(12);
    const after = await heldAfter(RELOADS);
    expect(after.threads).toBeLessThanOrEqual(before.threads);
    // A state file may be in the middle of a save.
    expect(after.descriptors).toBeLessThanOrEqual(before.descriptors + 2);
    expect(after.liveMB).toBeLessThan(before.liveMB + 3);
    expect(after.residentMB).toBeLessThan(before.residentMB + 60);
    await client.close();
    expect(await server.stop()).toBe(0);
  },
  120_000 + RELOADS * 5000,
);

(canMount ? test : test.skip)(
  "a reload applies on a full disk, and says that it is not saved (needs user namespaces)",
  async () => {
    const folder = scratchFolder();
    const main = packageFile("dist/cli/main.js");
    const command = onSmallDisk(path.join(folder, "data"), process.execPath, main);
    const server = await startServer(reading(1), { folder, command });
    const disk = `/proc/${server.child.pid}/root${server.dataDir}`;
    const [filler, saved] = [path.join(disk, "filler"), path.join(disk, "settings-in-force.json")];
    await waitFor("the first save", () => existsSync(saved));
    expect(() => writeFileSync(filler, Buffer.alloc(DISK_BYTES))).toThrow("ENOSPC");

    writeSettings(reading(777), folder);
    // In its namespace the server is root, whose socket a command of this user does not look for.
    server.child.kill("SIGHUP");
    const client = await connect(server.url);
    await client.until("PT-110", ({ value }) => Math.round(value.value) === 777);
    await client.close();
    const logged = /to: \[0, 777\][^]*Cannot save a copy of the current settings/;
    await waitFor("the log", () => logged.test(server.output.stderr));

    rmSync(filler);
    await waitFor("the save", () => existsSync(saved) && readFileSync(saved).includes("777"));
    expect(await server.stop()).toBe(0);
  },
);

(process.getuid?.() === 0 ? unprivilegedTest : test.skip)(
  "another user cannot reload the server, although it can read the settings (needs root)",
  async () => {
    const server = await startServer(reading(1));
    chmodSync(server.folder, 0o755);
    writeSettings(reading(2), server.folder);
    const reload = ["reload", "--config", server.configFile];
    expect(await runCommand(reload, { uid: NOBODY })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("run: sudo pci9111 reload"),
    });
    expect((await runCommand(reload)).stdout).toMatch(/^Applied 1 change/);
    expect(await server.stop()).toBe(0);
  },
);
