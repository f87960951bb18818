// `probe --open`. The commands that take longer are in test/endurance/dask.test.ts.
import { expect, test } from "@jest/globals";
import { POWER_ON } from "../../support/dask.js";
import { runCommand } from "../../support/server.js";
import { daskRig, type DaskRig } from "./rig.js";

const probeOpen = ({ standIn, env }: DaskRig) =>
  runCommand(["probe", "--open", "--library", standIn.library], { env });

test("probe --open warns, and then reports each card", async () => {
  const rig = daskRig({ cards: [{ model: "HR" }, { model: "DG" }], reservedKibibytes: 16 });
  const { code, stdout } = await probeOpen(rig);
  const [warning, first, second, end] = stdout.split("\n\n");
  expect(warning).toMatch(/OUTPUTS MAY MOVE/);
  expect(first).toMatch(/index 0\n.*probably HR[^]*16 KiB reserved.*\n.*dask_conf/);
  expect(second).toMatch(/index 1\n.*probably DG/);
  expect([code, end]).toEqual([0, "No card answers at index 2.\n"]);
  expect([rig.standIn.outputs(), rig.standIn.misuse()]).toEqual([POWER_ON, {}]);
});

test("probe --open fails with the remedy if there is no driver", async () => {
  const { code, stderr } = await probeOpen(daskRig({ driver: false }));
  expect([code, stderr]).toEqual([1, expect.stringMatching(/No card was found.*error -13/)]);
});
