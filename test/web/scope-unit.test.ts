import { expect, test } from "@jest/globals";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { startConsole } from "./rig.js";

function plant(input: object) {
  const simulator = { signals: { 0: { kind: "dc", volts: 2.5 } } };
  return { cards: [simulatedCard({ inputs: [{ input: 0, ...input }], simulator })] };
}

test("a frame of the scope holds only values of its unit, also just after a change", async () => {
  const web = await startConsole(plant({ name: "Level" }));
  async function frameWith(value: number) {
    const [{ unit, values }] = (await web.request("/api/scope?card=Card0&inputs=0&seconds=10"))
      .json;
    const found = new Set(new Float32Array(new Uint8Array(Buffer.from(values, "base64")).buffer));
    return found.has(value) && { unit, values: [...found] };
  }
  try {
    await waitFor("volts", () => frameWith(2.5));
    await web.reload(plant({ unit: "%", scale: { volts: [0, 5], to: [0, 100] } }));
    expect(await waitFor("per cent", () => frameWith(50))).toEqual({ unit: "%", values: [50] });
  } finally {
    await web.stop();
  }
});
