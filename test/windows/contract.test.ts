import { beforeAll, expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { packageFile } from "../../server/common/package.js";
import { CONTRACT, type Rig } from "../device/contract/cases.js";
import { installStandIn } from "../support/dask.js";
import { stagePrograms } from "../support/stage-programs.js";
import { longTest } from "../support/tier.js";
import { Wine } from "./wine.js";

const PROGRAM = "C:\\pci9111";
const MODULES = [
  "test/dask/stand-in/remote",
  "test/device/contract/cases",
  "test/device/contract/on-stand-in",
  "test/support/wait",
  "test/windows/run-contract",
];
const TIMEOUT_MS = 600_000;

let wine: Wine;

beforeAll(() => {
  wine = new Wine();
  const folder = wine.linuxPath(PROGRAM);
  execFileSync(process.execPath, [packageFile("server/setup/windows/stage.js"), folder]);
  stagePrograms(MODULES, folder);
}, TIMEOUT_MS);

async function expectContract(model: Rig["model"]): Promise<void> {
  const libraries = CONTRACT.map((_, place) => {
    const folder = wine.linuxPath(`C:\\Prüfstand ${model}\\${place}`);
    const { library } = installStandIn(folder, { target: "windows", cards: [{ model }] });
    return wine.windowsPath(library);
  });
  const script = `${PROGRAM}\\test\\windows\\run-contract.js`;
  const output = await wine.succeed(`${PROGRAM}\\runtime\\node.exe`, [script, model, ...libraries]);
  const allPassed = Object.fromEntries(CONTRACT.map(({ name }) => [name, "passed"]));
  expect(JSON.parse(output)).toEqual(allPassed);
}

test("an HR keeps the back-end contract through the DLL", () => expectContract("HR"), TIMEOUT_MS);
longTest(
  "a DG keeps the back-end contract through the DLL",
  () => expectContract("DG"),
  TIMEOUT_MS,
);
