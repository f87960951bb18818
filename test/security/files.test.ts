import { expect, test } from "@jest/globals";
import { randomUUID } from "node:crypto";
import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import path from "node:path";
import { faultyDisk } from "../support/faulty-disk.js";
import { scratchFolder } from "../support/scratch.js";

const disk = faultyDisk();
const { writePrivateFile } = await import("../../server/security/files.js");

test("a private file and each folder made for it are synced, so a power cut loses none", async () => {
  const root = scratchFolder();
  disk.changes.length = 0;
  await writePrivateFile(path.join(root, "pki/own/key.pem"), "key");
  expect(disk.changes).toEqual([
    `sync ${path.basename(root)}`,
    "sync pki",
    "rename key.pem",
    "sync own",
  ]);
});

test("an old draft is deleted, and one that a command may be writing is not", async () => {
  const folder = scratchFolder();
  const [old, young] = ["a", "b"].map((name) => `.${name}.${randomUUID()}.tmp`);
  for (const name of [old, young]) writeFileSync(path.join(folder, name), "key");
  utimesSync(path.join(folder, old), 0, 0);
  await writePrivateFile(path.join(folder, "key.pem"), "key");
  expect(readdirSync(folder).sort()).toEqual([young, "key.pem"]);
});
