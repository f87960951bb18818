import { expect } from "@jest/globals";
import { dataFolderRig, unprivilegedTest } from "./data-folder-rig.js";

unprivilegedTest(
  "a data folder left to root gives the cause, and a remedy that works",
  async () => {
    const rig = await dataFolderRig();
    for (const name of ["certificates", "accounts", "logs", "history"]) rig.deny(name, "reading");
    const { code, text } = await rig.run("serve");
    rig.mend(text);
    expect([code, text]).toEqual([1, expect.stringMatching(/may not read \S+certificates/)]);
    expect(await rig.run("serve")).toEqual({
      code: 0,
      text: expect.not.stringContaining("may not"),
    });
  },
);
