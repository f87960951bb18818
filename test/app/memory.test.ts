import { expect, test } from "@jest/globals";
import { packageFile } from "../../server/common/package.js";
import { runCommand } from "../support/server.js";

async function trial(name: string): Promise<{ quiet: number; busy: number }> {
  const args = [packageFile("test/app/heap-trials.js"), name];
  const { code, stdout, stderr } = await runCommand(args, { command: process.execPath });
  // V8 complains there of a flag that it does not know, and Node of an experimental function.
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout) as { quiet: number; busy: number };
}

test("the young generation stays small while the server is quiet, and grows when it is busy", async () => {
  const { quiet, busy } = await trial("young");
  expect(quiet).toBeLessThan(20);
  expect(busy).toBeGreaterThan(30);
});

test("old garbage is collected once the server is quiet, and not while it is busy", async () => {
  const { quiet, busy } = await trial("garbage");
  expect(busy).toBeGreaterThan(30);
  expect(quiet).toBeLessThan(10);
});

test("what 100 MB of small buffers took goes back to the system once the server is quiet", async () => {
  const { quiet, busy } = await trial("pages");
  expect(busy - quiet).toBeGreaterThan(60);
});
