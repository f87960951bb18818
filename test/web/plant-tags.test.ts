import { expect, test } from "@jest/globals";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { startConsole } from "./rig.js";

const settingsWith = (signals: object) => ({
  cards: [
    simulatedCard({
      acquisition: { lastInput: 1, scanRateHz: 1000, liveIntervalMs: 20 },
      ...signals,
    }),
  ],
});

test("a tag adds a label to its signal's series and no series, and goes with it to another input", async () => {
  const web = await startConsole(settingsWith({}));
  const series = () =>
    waitFor("both inputs", async () => {
      const { text } = await web.request("/metrics");
      return text.includes('input="1"') && (text.match(/^pci9111_\w+_value\{.*\}/gm) as string[]);
    });
  const untagged = await series();
  expect(untagged.join()).not.toContain("plant_tag");

  for (const input of [0, 1]) {
    await web.reload(
      settingsWith({
        inputs: [{ input, tag: "TT-101", alarms: { high: 5 } }],
        digitalInputs: { lines: [{ line: 2, tag: "ZS.120", name: "Door" }] },
        analogOutput: { tag: "FV-140" },
      }),
    );
    const tagged = await series();
    expect(tagged).toHaveLength(untagged.length);
    expect(tagged.filter((each) => !untagged.includes(each)).sort()).toEqual([
      `pci9111_input_value{card="Card0",input="${input}",name="TT-101",unit="V",plant_tag="TT-101"}`,
      'pci9111_tag_value{tag="Card0.AO.Code",name="FV-140",unit=""}',
      'pci9111_tag_value{tag="Card0.AO.Target",name="FV-140",unit="V"}',
      'pci9111_tag_value{tag="Card0.AO.Value",name="FV-140",unit="V",plant_tag="FV-140"}',
      'pci9111_tag_value{tag="Card0.DI.02",name="Door",unit="",plant_tag="ZS.120"}',
    ]);
  }
  expect((await web.request("/api/recent?paths=TT-101")).json.signals).toEqual({});
});
