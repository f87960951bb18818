// Each part of the data folder is closed or garbled in turn, for each command that uses it.
import { describe, expect } from "@jest/globals";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { dataFolderRig, unprivilegedTest } from "../cli/data-folder-rig.js";
import { isShort } from "../support/tier.js";

const KEY = "certificates/own/private-key.pem";
const CERTIFICATE = "certificates/own/certificate.der";
const SEGMENT = "history/samples-00000001.db";
const COMMANDS = {
  serve: "serve",
  cert: "cert renew",
  backup: "backup --out copy",
  export: "export --input 0 --out a.csv",
  // Last, because it replaces the account's file.
  user: "user add hmi --role observer --replace",
};

/** The entry, what is denied, and the commands that cannot do their work without it. */
const CASES: [string, "reading" | "writing", string][] = [
  [".", "reading", "serve user cert backup export"],
  [".", "writing", ""],
  ["lock", "reading", "serve"],
  ["lock", "writing", "serve"],
  ["logs", "reading", ""],
  ["logs", "writing", ""],
  ["logs/pci9111.log", "writing", ""],
  ["history", "reading", "backup export"],
  ["history", "writing", ""],
  ["history/format", "reading", "backup export"],
  ["history/catalog.db", "reading", "backup export"],
  ["history/catalog.db", "writing", ""],
  [SEGMENT, "reading", "backup export"],
  [SEGMENT, "writing", ""],
  ["certificates", "reading", "serve cert backup"],
  ["certificates/own", "writing", "cert"],
  [KEY, "reading", "serve cert backup"],
  [CERTIFICATE, "reading", "serve cert backup"],
  ["certificates/trusted", "reading", "serve backup"],
  ["certificates/trusted", "writing", ""],
  ["accounts", "reading", "serve user backup"],
  ["accounts", "writing", "user"],
  ["accounts/hmi.json", "reading", "backup"],
];

describe("a user who is denied", () => {
  unprivilegedTest.each(isShort ? CASES.slice(0, 1) : CASES)(
    "%s for %s is told the remedy",
    async (entry, what, failing) => {
      const rig = await dataFolderRig();
      rig.deny(entry, what);
      const cause = `may not ${what === "reading" ? "read" : "write"} ${path.join(rig.dataDir, entry)}`;
      try {
        const check = await rig.run("check");
        expect(check).toEqual({ code: 0, text: expect.stringContaining(cause) });
        for (const [name, command] of Object.entries(COMMANDS)) {
          const fails = failing.includes(name);
          const text = expect.stringContaining(fails || name === "serve" ? cause : "");
          expect({ name, ...(await rig.run(command)) }).toEqual({
            name,
            code: Number(fails),
            text,
          });
        }
        rig.mend(check.text);
        expect((await rig.run("check")).text).toContain("The settings are valid.");
      } finally {
        rig.release();
      }
    },
  );
});

describe.each(["", "garbled"])("with %j in", (content) => {
  unprivilegedTest.each([
    [KEY, 1, /cert renew --config \//, COMMANDS.cert],
    [CERTIFICATE, 1, /cert renew --config \//, COMMANDS.cert],
    ["accounts/hmi.json", 0, /user add --replace/, COMMANDS.user],
  ])("%s, check and the start name a remedy that works", async (file, code, remedy, command) => {
    const rig = await dataFolderRig();
    writeFileSync(path.join(rig.dataDir, file), content);
    const text = expect.stringMatching(remedy);
    expect(await rig.run("check")).toEqual({ code: 0, text });
    expect(await rig.run("serve")).toEqual({ code, text });
    expect(await rig.run(command)).toMatchObject({ code: 0 });
    expect(await rig.run("serve")).toEqual({ code: 0, text: expect.not.stringMatching(remedy) });
  });
});
