import { describe, expect, test } from "@jest/globals";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cardSchema } from "../../../server/config/schema/card.js";
import { openCard } from "../../../server/device/addon.js";
import { backendOf } from "../../../server/device/backends/backends.js";
import { obstaclesTo, type LinuxBackend } from "../../../server/device/backends/linux/obstacles.js";
import { linuxCardSource } from "../../../server/device/backends/linux/open.js";
import { selectCard } from "../../../server/device/backends/linux/select.js";
import { findCards } from "../../../server/device/backends/linux/sysfs.js";
import type { Machine } from "../../../server/device/backends/machine.js";
import { memoryLog } from "../../support/log.js";
import { scratchFolder } from "../../support/scratch.js";
import { fakeMachine } from "./fake-machine.js";

const FOLDER = "/sys/bus/pci/devices/0000:03:00.0";
const ON_COMEDI = { driver: "adl_pci9111", comedi: "comedi2" };

describe("finding cards", () => {
  test("lists PCI-9111s by address, and no other vendor's device", () => {
    const machine = fakeMachine([
      { address: "0000:05:01.0" },
      { address: "0000:04:00.0", vendor: "0x8086" },
      { ...ON_COMEDI, revision: 2 },
    ]);
    expect(findCards(machine)).toMatchObject([
      { folder: FOLDER, revision: 2, driver: "adl_pci9111", comediDevice: "/dev/comedi2" },
      { address: "0000:05:01.0", driver: null, bridgePort: 0xc100, cardPort: 0xc000 },
    ]);
  });

  test("a PC with no PCI bus has no cards", () => {
    expect(findCards({ root: scratchFolder(), mayUse: () => true })).toEqual([]);
  });
});

describe("obstacles", () => {
  const commands = (backend: LinuxBackend, machine: Machine) =>
    obstaclesTo(backend, findCards(machine)[0], machine).map((obstacle) => obstacle.commands[0]);
  const unbind = `echo 0000:03:00.0 | sudo tee ${FOLDER}/driver/unbind`;
  const reassign = `echo 1 | sudo tee ${FOLDER}/remove`;
  const modprobe = "sudo modprobe adl_pci9111";
  const bind = "echo 0000:03:00.0 | sudo tee /sys/bus/pci/drivers/adl_pci9111/bind";
  const group = expect.stringContaining("usermod --append --groups pci9111");
  const mokutil = expect.stringContaining("mokutil");
  const enable = `echo 1 | sudo tee ${FOLDER}/enable`;

  test.each([
    ["a free card", {}, {}, [], [modprobe]],
    ["a card released from a loaded driver", {}, { moduleLoaded: true }, [], [bind]],
    ["a card on comedi", ON_COMEDI, {}, [unbind], []],
    ["a card on another driver", { driver: "vfio-pci" }, {}, [unbind], [unbind]],
    ["an ordinary user", ON_COMEDI, { unprivileged: true }, [unbind, group], [group]],
    ["lockdown", ON_COMEDI, { lockdown: true }, [mokutil, unbind], []],
    ["ports that are off", { decodesPorts: false }, {}, [enable], [modprobe]],
    ["no ports", { bridgePort: 0 }, {}, [reassign], [reassign]],
    ["no interrupt", { ...ON_COMEDI, irq: 0 }, {}, [unbind], [undefined]],
    ["a 9050 at 0xc080", { revision: 1, bridgePort: 0xc080 }, {}, [], [reassign, modprobe]],
    ["a 9050 at 0xc100", { revision: 1, bridgePort: 0xc100 }, {}, [], [modprobe]],
    ["a 9052 at 0xc080", { revision: 2, bridgePort: 0xc080 }, {}, [], [modprobe]],
  ])("%s", (_, card, kernel, pci, comedi) => {
    const machine = fakeMachine([card], kernel);
    expect(commands("pci", machine)).toEqual(pci);
    expect(commands("comedi", machine)).toEqual(comedi);
  });
});

describe("choosing a card", () => {
  const machine = fakeMachine([ON_COMEDI, { address: "0000:0a:01.0" }]);
  writeFileSync(path.join(machine.root, "dev/comedi0"), "");
  symlinkSync("comedi2", path.join(machine.root, "dev/furnace"));
  const choose = (backend: LinuxBackend, choice: object) =>
    selectCard({ name: "Rig", backend, ...choice }, machine).address;

  test("by address as lspci prints it, or by a link to its comedi device", () => {
    expect(choose("pci", { address: "0A:01.0" })).toBe("0000:0a:01.0");
    expect(choose("comedi", { device: "/dev/furnace" })).toBe("0000:03:00.0");
  });

  test.each([
    ["pci", {}, /^Rig: set `address`.* 0000:03:00.0 \(\/dev\/comedi2\) and 0000:0a:01.0/],
    ["pci", { address: "04:00.0" }, /no PCI-9111 at 04:00.0/],
    ["pci", { address: "03:00.0" }, /adl_pci9111 is bound to the card.*\n.*driver\/unbind/],
    ["comedi", { device: "/dev/comedi0" }, /comedi0 is not a device of the adl_pci9111 driver/],
    ["comedi", { device: "/dev/comedi9" }, /comedi9 does not exist/],
  ] as const)("%s with %j is refused", (backend, choice, message) => {
    expect(() => choose(backend, choice)).toThrow(message);
  });
});

describe("opening", () => {
  const open = (backend: LinuxBackend, machine: Machine) =>
    openCard(
      linuxCardSource({ name: "Card0", backend }, memoryLog(), machine),
      { model: "HR", initial: { digital: { mask: 0xffff, value: 0x1234 } } },
      () => undefined,
    );

  test("pci writes DO at offset 2, turns the PCI interrupt off, and holds the card", async () => {
    const machine = fakeMachine([{}]);
    const registers = (bar: number) => path.join(machine.root, FOLDER, `resource${bar}`);
    writeFileSync(registers(1), Buffer.alloc(128).fill(0x5b, 0x4c, 0x4d));
    const card = await open("pci", machine);
    await expect(open("pci", machine)).rejects.toThrow(/in use/);
    await card.close();
    expect(readFileSync(registers(2)).readUInt16LE(2)).toBe(0x1234);
    expect(readFileSync(registers(1))[0x4c] & 0x40).toBe(0);
    await (await open("pci", machine)).close();
  });

  test.each([
    [0xc080, false],
    [0xc100, true],
  ])("pci opens a 9050 at port %i, and has EDO only if it can read it", async (bridgePort, can) => {
    const machine = fakeMachine([{ revision: 1, bridgePort }]);
    const card = await open("pci", machine);
    await card.close();
    expect(card.capabilities.extendedIo).toBe(can);
    expect(card.warnings).toEqual(can ? [] : [expect.stringMatching(/PLX 9050.*pci9111 probe/)]);
    const settings = cardSchema.parse({ model: "HR", backend: "pci" });
    expect(backendOf(settings, machine).access(settings, memoryLog()).canReadBridge()).toBe(can);
  });

  test("comedi refuses a file that is no comedi device", async () => {
    const opening = open("comedi", fakeMachine([ON_COMEDI]));
    await expect(opening).rejects.toThrow(/is not a device of the adl_pci9111 driver/);
  });
});
