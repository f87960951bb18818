import { expect, test } from "@jest/globals";
import { PassThrough } from "node:stream";
import { withoutWaiting } from "../../server/app/terminal.js";
import { waitFor } from "../support/wait.js";

test("a reader that has stopped loses lines, is told how many, and costs bounded memory", async () => {
  const pipe = new PassThrough({ encoding: "utf8" });
  const output = withoutWaiting(pipe);
  for (let line = 0; line < 5000; line++) output.write(`${"x".repeat(999)}\n`);
  expect(pipe.writableLength + output.writableLength).toBeLessThan(1_100_000);

  let text = "";
  pipe.on("data", (part) => (text += part));
  const [, lost] = await waitFor("the note", () => /^(\d+) lines were not shown/m.exec(text));
  expect(text.match(/^x/gm)!.length + Number(lost)).toBe(5000);
});
