// What the stand-in adds as a loaded library: its files. test/native/stand_in has its quirks.
import { afterEach, expect, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { packageFile } from "../../server/common/package.js";
import { openCard, type NativeCard } from "../../server/device/addon.js";
import { daskAddon } from "../../server/device/backends/dask/native.js";
import { SCAN } from "../device/contract/cases.js";
import { installStandIn, POWER_ON, type StandIn, type StandInOptions } from "../support/dask.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";

const install = (options?: StandInOptions) =>
  installStandIn(path.join(scratchFolder(), "Prüfstand 1"), options);

/** Each has a lock of its own, as another maker's program would. */
const cardOf = ({ library }: StandIn, index = 0) =>
  ({ library, model: "HR", index, lock: `pci9111-test-${randomUUID()}` }) as const;

const digital = (value: number) => ({ digital: { mask: 0xffff, value } });

const opened: NativeCard[] = [];
afterEach(() => Promise.all(opened.splice(0).map((card) => card.close())));

async function open(standIn: StandIn, index = 0): Promise<NativeCard> {
  const source = daskAddon().daskSource(cardOf(standIn, index));
  opened.push(await openCard(source, { model: "HR" }, () => undefined));
  return opened.at(-1)!;
}

/** Another process opens the card, does that with `card`, and is killed. */
function inKilledProcess(standIn: StandIn, statements = ""): void {
  const program = `
    import { loadAddon } from "${pathToFileURL(packageFile("dist/common/addon.js"))}";
    import { openCard } from "${pathToFileURL(packageFile("dist/device/addon.js"))}";
    const source = loadAddon().daskSource(${JSON.stringify(cardOf(standIn))});
    const card = await openCard(source, { model: "HR" }, () => {});
    ${statements}
    process.kill(process.pid, "SIGKILL");`;
  const { signal, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", program]);
  expect({ signal, stderr: String(stderr) }).toEqual({ signal: "SIGKILL", stderr: "" });
}

test("two copies in one process, and two cards in one copy, are apart", async () => {
  const one = install({ cards: [{ model: "HR" }, { model: "HR" }] });
  const other = install();
  await (await open(one, 1)).writeOutputs(digital(1));
  await (await open(other)).writeOutputs(digital(2));
  expect(one.outputLog(0)).toEqual([POWER_ON]);
  expect([one.outputs(1).digital, other.outputs().digital]).toEqual([1, 2]);
  expect([one.openings(0), one.openings(1), other.openings()]).toEqual([0, 1, 1]);
});

test("the pins and a run outlast a killed process", async () => {
  const standIn = install();
  inKilledProcess(
    standIn,
    `await card.writeOutputs(${JSON.stringify({ analogCode: 0xc00, ...digital(0x1234) })});
     await card.start(${JSON.stringify(SCAN)});`,
  );
  expect(standIn.outputs()).toMatchObject({ analogCode: 0xc00, digital: 0x1234 });
  expect(standIn.running()).toBe(true);
  const card = await open(standIn);
  expect((await card.readInputs()).digital).toBe(0x1234);
  expect((await card.readOnce({ input: 1, gain: 1 })).code).toBe(16384);
});

test("an opening by another process is misuse, and makes EDO drive", async () => {
  const standIn = install();
  const card = await open(standIn);
  inKilledProcess(standIn);
  await waitFor("the misuse", async () => {
    await card.readInputs();
    return standIn.misuse().secondOpening;
  });
  expect(standIn.misuse()).toEqual({ secondOpening: 1 });
  expect(standIn.outputs().edoMode).toBe(3);
});

test("a later process meets the faults that last, and not those that were to happen once", async () => {
  const standIn = install();
  standIn.holdInput(3, 2.5);
  standIn.failCall("AO_WriteChannel", -207, 1);
  standIn.failCall("DO_WritePort", -114);
  inKilledProcess(standIn);
  const card = await open(standIn);
  expect((await card.readOnce({ input: 3, gain: 1 })).code).toBe(8192);
  await card.writeOutputs({ analogCode: 1 });
  await expect(card.writeOutputs(digital(1))).rejects.toThrow("-114");
});

test("the log of the pins keeps only its latest part", async () => {
  const standIn = install();
  const card = await open(standIn);
  for (let value = 0; value < 20_000; value += 50) {
    const values = Array.from({ length: 50 }, (_, step) => value + step);
    await Promise.all(values.map((each) => card.writeOutputs(digital(each))));
  }
  const logged = standIn.outputLog().map((pins) => pins.digital);
  expect(logged[0]).toBeGreaterThan(0);
  expect(logged.length).toBeLessThan(20_000);
  expect(logged.slice(-5000)).toEqual(Array.from({ length: 5000 }, (_, step) => 15_000 + step));
});
