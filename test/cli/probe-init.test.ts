import { describe, expect, test } from "@jest/globals";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runInit } from "../../server/cli/init.js";
import { describeCards, matchCards } from "../../server/cli/probe.js";
import { loadSettings, parseSettings } from "../../server/config/load.js";
import type { Machine } from "../../server/device/backends/machine.js";
import { fakeMachine } from "../device/linux/fake-machine.js";
import { scratchFolder } from "../support/scratch.js";

const twoCards = fakeMachine(
  [{ driver: "adl_pci9111", comedi: "comedi0" }, { address: "0000:05:01.0" }],
  { unprivileged: true },
);

describe("probe", () => {
  test("shows each card with what keeps each back end from it", async () => {
    const [first, second] = (await describeCards(twoCards)).split("\n\n");
    expect(first).toMatch(/^PCI-9111 at 0000:03:00.0\n {2}Revision: +3\n {2}Model: +unknown/);
    expect(first).toMatch(/Driver: +adl_pci9111, as \/dev\/comedi0/);
    expect(first).toMatch(/backend comedi: not ready\n.*may not read and write \/dev\/comedi0/);
    expect(second).toMatch(/^PCI-9111 at 0000:05:01.0[^]*sudo modprobe adl_pci9111/);
  });

  test("shows what a 9050 at a bad address takes from pci, and the remedy", async () => {
    const report = await describeCards(fakeMachine([{ revision: 1, bridgePort: 0xc080 }]));
    expect(report).toMatch(/backend pci: ready, with limits\n.*0xc080.*EDO.*\n.*\/remove/);
    expect(report).toMatch(/backend comedi: not ready\n.*0xc080/);
  });

  test("says so when there is no card", async () => {
    expect(await describeCards(fakeMachine([]))).toMatch(/shows no PCI-9111/);
  });

  test("matches settings to cards, and fails on one that is not there", () => {
    const card = (name: string, rest: string) => `- { name: ${name}, model: HR, ${rest} }\n`;
    const text = `cards:\n${card("A", "backend: simulator")}${card("B", "backend: pci")}`;
    const settings = parseSettings(text, "settings.yaml");
    expect(matchCards(settings, fakeMachine([{}]))).toBe(
      "A is simulated.\nB is the card at 0000:03:00.0.",
    );
    expect(() => matchCards(settings, fakeMachine([]))).toThrow(/^B: .*no PCI-9111/);
  });
});

describe("init", () => {
  const newFile = () => path.join(scratchFolder(), "new folder/pci9111.yaml");
  const init = (config: string, machine: Machine, options: object = {}) =>
    runInit({ config, host: "127.0.0.1", dataDir: "data", ...options }, machine);

  test("writes secure settings with each card's address and the back end it is on", async () => {
    const file = newFile();
    const said = await init(file, twoCards);
    expect(loadSettings(file)).toMatchObject({
      server: { host: "127.0.0.1" },
      security: { anonymous: "none", allowUnencrypted: false },
      cards: [
        { name: "Card0", backend: "comedi", address: "0000:03:00.0" },
        { name: "Card1", backend: "pci", address: "0000:05:01.0" },
      ],
    });
    expect(said).toMatch(/model could not be detected[^]*usermod[^]*serve --config '.*new folder/);
    expect(readFileSync(file, "utf8")).toMatch(/model: HR #.*NOT DETECTED/);
  });

  test("chooses comedi on a locked-down kernel, and takes its options as plain text", async () => {
    const file = newFile();
    const options = { model: "DG", host: "::", dataDir: '/srv/a: "b" #c' };
    await init(file, fakeMachine([{}], { lockdown: true }), options);
    expect(loadSettings(file)).toMatchObject({
      server: { host: "::" },
      dataDir: options.dataDir,
      cards: [{ backend: "comedi", model: "DG" }],
    });
  });

  test("with no card it writes a simulated one, whose commented example is valid", async () => {
    const file = newFile();
    expect(await init(file, fakeMachine([]))).toMatch(/simulated/);
    const text = readFileSync(file, "utf8").replace(/# (inputs:| {2}- \{)/g, "$1");
    expect(parseSettings(text, file).cards).toMatchObject([
      { backend: "simulator", inputs: [{ name: "Tank level" }] },
    ]);
  });

  test("overwrites nothing, and writes nothing that would be refused", async () => {
    const existing = path.join(scratchFolder(), "mine.yaml");
    writeFileSync(existing, "mine");
    await expect(init(existing, twoCards)).rejects.toThrow(/exists and was left as it is/);
    expect(readFileSync(existing, "utf8")).toBe("mine");

    const file = newFile();
    await expect(init(file, twoCards, { host: "plant:4840" })).rejects.toThrow(/plant:4840/);
    expect(existsSync(file)).toBe(false);
  });
});
