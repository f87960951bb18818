// A case of the contract on back end dask. It runs under Jest on Linux, and without it under Wine.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { daskAddon } from "../../../server/device/backends/dask/native.js";
import type { StandIn } from "../../dask/stand-in/remote.js";
import { runCase, type Case, type Rig } from "./cases.js";

export async function runOnStandIn(testCase: Case, model: Rig["model"], standIn: StandIn) {
  const card = { library: standIn.library, model, index: 0, lock: `pci9111-test-${randomUUID()}` };
  const source = () => daskAddon().daskSource(card);
  await runCase(testCase, { model, source, simulator: standIn });
  assert.deepEqual(standIn.misuse(), {});
  assert.equal(standIn.running(), false);
}
