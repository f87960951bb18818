import { expect } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { packageFile } from "../../server/common/package.js";
import { longTest } from "../support/tier.js";
import { Wine } from "./wine.js";

const GOOGLETEST = "/usr/src/googletest/googletest";
const TESTS = ["time", "machine_lock", "shared_library"];

longTest(
  "the C++ tests of native/platform pass on its Windows side",
  async () => {
    execFileSync("bash", [packageFile("test/support/need-packages.sh"), "googletest"]);
    const wine = new Wine();
    const side = packageFile("native/platform/windows");
    const sources = [
      ...readdirSync(side).flatMap((name) => (name.endsWith(".cpp") ? `${side}/${name}` : [])),
      ...TESTS.map((name) => packageFile(`test/native/platform/${name}_test.cpp`)),
      ...["gtest-all.cc", "gtest_main.cc"].map((name) => `${GOOGLETEST}/src/${name}`),
    ];
    const includes = [packageFile("native"), GOOGLETEST, `${GOOGLETEST}/include`];
    execFileSync("x86_64-w64-mingw32-g++-posix", [
      ...["-std=gnu++20", "-static", "-o", wine.linuxPath("C:\\tests.exe")],
      ...includes.map((folder) => `-I${folder}`),
      ...sources,
      ...["-lwinmm", "-ladvapi32"],
    ]);
    expect(await wine.succeed("C:\\tests.exe")).toMatch(/\[ {2}PASSED {2}\] [1-9]\d* tests/);
  },
  600_000,
);
