import { test } from "@jest/globals";
import { waitFor } from "../support/wait.js";
import { FORMULA_PLANT } from "./formula-plant.js";
import { startConsole } from "./rig.js";

test("the metrics follow lines, outputs, qualities, interlocks, batches and the watchdog", async () => {
  const web = await startConsole(FORMULA_PLANT);
  const becomes = (series: string, value: number) =>
    waitFor(`${series} to be ${value}`, async () => {
      const lines = (await web.request("/metrics")).text.split("\n");
      const line = lines.find((each) => each.startsWith(`pci9111_${series}`));
      return line?.endsWith(` ${value}`);
    });
  const [card, input] = ['{card="Card0"}', '{card="Card0",input="1"'];
  await becomes('interlock_tripped{tag="OverTemp"', 0);
  await becomes(`input_quality${input}`, 0);
  await becomes('tag_quality{tag="Void"', 2);
  for (const name of ["output_ramping", "watchdog_tripped"]) await becomes(name + card, 0);

  await web.write("DO.05", true);
  await becomes('tag_value{tag="Card0.DO.05"', 1);
  await web.write("AO.RampRate", 0.001);
  await web.write("AO.Target", 5);
  await becomes(`output_ramping${card}`, 1);
  await web.request("/api/write", { body: { path: "Server.Batch.Name", value: "A" } });
  await becomes("batch_number", 1);

  // Beyond the converter's 10 V, the input clips.
  await web.write("Simulator.AI.01", 11);
  await becomes(`input_quality${input}`, 1);
  await becomes('interlock_tripped{tag="OverTemp"', 1);
  await web.write("Watchdog.TimeoutMs", 250);
  await becomes(`watchdog_timeout_seconds${card}`, 0.25);
  await becomes(`watchdog_tripped${card}`, 1);
});
