// In the guest: run-cases.js MODEL BACKEND [ACCESS]. Prints each case's outcome, as JSON.
import { inspect } from "node:util";
import {
  linuxCardSource,
  type LinuxCardSettings,
} from "../../server/device/backends/linux/open.js";
import { runCase, type Rig } from "../device/contract/cases.js";
import { casesFor, tellCard, type Route } from "./cases.js";

const [model, backend, access] = process.argv.slice(2);
const settings = { name: "Card0", backend, access } as LinuxCardSettings;

const rig: Rig = {
  model: model as Rig["model"],
  source: () => linuxCardSource(settings, { debug: () => undefined }),
  simulator: {
    overrun: () => tellCard("overrun"),
    setUnplugged: (unplugged) => tellCard(`unplugged ${Number(unplugged)}`),
    setExternalClock: (hertz) => tellCard(`clock ${hertz}`),
  },
};

const outcomes: Record<string, string> = {};
for (const testCase of casesFor(process.argv.slice(3).join(" ") as Route)) {
  outcomes[testCase.name] = await runCase(testCase, rig).then(() => "passed", inspect);
}
console.log(JSON.stringify(outcomes));
