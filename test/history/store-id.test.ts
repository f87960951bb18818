// A consumer skips an entry whose store and number it has seen, so no store may use a number twice.
import { expect, test } from "@jest/globals";
import fs from "node:fs";
import path from "node:path";
import { backUp } from "../../server/history/backup.js";
import { scratchFolder } from "../support/scratch.js";
import { blockOf, ramp, SAMPLE, StoreRig } from "./store-rig.js";

const cursorOf = ({ store }: StoreRig) => store.query((queries) => queries.cursorStart("kafka"));

/** A closed store whose first 100 samples have been forwarded. */
function forwardedStore() {
  const rig = new StoreRig();
  rig.samples(blockOf(0, ramp(0, 100)));
  rig.commit();
  const { storeId } = cursorOf(rig);
  rig.store.record({ kind: "cursor", name: "kafka", storeId, position: { [SAMPLE]: 100 } });
  rig.close();
  return { rig, storeId };
}

test("each restore of a backup is a new store, which forwards from where the backup was made", () => {
  const { rig, storeId } = forwardedStore();
  const backup = path.join(scratchFolder(), "backup");
  backUp(rig.dataDir, backup, () => undefined);
  const ids = new Set([storeId]);
  for (const dataDir of [scratchFolder(), scratchFolder()]) {
    fs.cpSync(backup, dataDir, { recursive: true });
    const restored = new StoreRig({}, dataDir);
    ids.add(cursorOf(restored).storeId);
    expect(cursorOf(restored).position).toEqual({ [SAMPLE]: 100 });
    restored.close();
  }
  expect(ids.size).toBe(3);
  rig.open();
  expect(cursorOf(rig).storeId).toBe(storeId);
  rig.close();
});

test("a catalog that is older than its files makes a new store", () => {
  const { rig, storeId } = forwardedStore();
  const catalog = path.join(rig.folder, "catalog.db");
  const older = fs.readFileSync(catalog);
  rig.open();
  rig.event("In a file that the older catalog does not list");
  rig.close();
  fs.writeFileSync(catalog, older);
  rig.open();
  expect(cursorOf(rig).storeId).not.toBe(storeId);
  rig.close();
});
