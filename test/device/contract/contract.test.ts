import { describe, test } from "@jest/globals";
import { z } from "zod";
import { MODELS } from "../../../server/config/schema/card.js";
import { simulatorSchema } from "../../../server/config/schema/simulator.js";
import { fileOf, locateLibrary } from "../../../server/device/backends/dask/library.js";
import { daskAddon, daskCard } from "../../../server/device/backends/dask/native.js";
import { LINUX_BACKENDS } from "../../../server/device/backends/linux/obstacles.js";
import { linuxCardSource } from "../../../server/device/backends/linux/open.js";
import { thisMachine } from "../../../server/device/backends/machine.js";
import { Simulator } from "../../../server/device/backends/simulator/simulator.js";
import { memoryLog } from "../../support/log.js";
import { CONTRACT, runCase, type Rig } from "./cases.js";

function simulatedRig(): Rig {
  const signals = { 0: { kind: "counter" }, 2: { kind: "dc", volts: 0 } };
  const settings = simulatorSchema.parse({ loopback: true, signals });
  const simulator = new Simulator({ model: "HR" }, settings);
  return { model: "HR", source: () => simulator.source, simulator };
}

/** MODEL,dask,INDEX and perhaps the library's path. */
function realDaskRig(fields: string[]): Rig {
  const [model, , index, named] = z
    .tuple([z.enum(MODELS), z.literal("dask"), z.coerce.number().int(), z.string().optional()])
    .parse(fields);
  const library = fileOf(locateLibrary(named, thisMachine));
  return { model, source: () => daskAddon().daskSource(daskCard(library, model, index)) };
}

function realRig(variable: string): Rig {
  const fields = variable.split(",");
  if (fields[1] === "dask") return realDaskRig(fields);
  const [model, backend, address, access] = z
    .tuple([
      z.enum(MODELS),
      z.enum(LINUX_BACKENDS),
      z.string(),
      z.enum(["ports", "sysfs"]).optional(),
    ])
    .parse(fields);
  const settings = { name: "PCI9111_TEST_CARD", backend, address, access };
  return { model, source: () => linuxCardSource(settings, memoryLog()) };
}

describe("the back-end contract on the simulator", () => {
  for (const testCase of CONTRACT) {
    test.concurrent(testCase.name, () => runCase(testCase, simulatedRig()));
  }
});

const realCard = process.env.PCI9111_TEST_CARD;
const onRealCard = realCard ? describe : describe.skip;

onRealCard("on the real card that PCI9111_TEST_CARD=MODEL,BACKEND,ADDRESS names", () => {
  for (const testCase of CONTRACT.filter(({ needsSimulator }) => !needsSimulator)) {
    test(testCase.name, () => runCase(testCase, realRig(realCard!)));
  }
});
