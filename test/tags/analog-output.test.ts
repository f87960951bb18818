import { expect, test } from "@jest/globals";
import { addOutputPoints } from "../../server/tags/card/outputs.js";
import { Registry } from "../../server/tags/registry.js";
import { openRig, refusal } from "../device/rig.js";

async function outputWith(analogOutput: object) {
  const { card } = await openRig({ analogOutput, acquisition: { autoStart: false } });
  const registry = new Registry();
  addOutputPoints(registry.scope(""), card);
  const point = (name: string) => registry.points.get(`AO.${name}`)!;
  return {
    read: (name: string) => point(name).reading.value as number,
    write: async (name: string, value: number) =>
      point(name).options.write!.apply(value, undefined as never),
  };
}

const VALVE = { unit: "%", scale: { volts: [2, 10], to: [0, 100] } };

test.each([
  [{}, [-10, 10]],
  [VALVE, [0, 100]],
  [{ ...VALVE, range: "unipolar" }, [0, 100]],
  [{ unit: "bar", scale: { volts: [-3.3, 4.7], to: [16, -1] } }, [16, -1]],
])("with %j, what was read can be written, also as a Float", async (settings, ends) => {
  const { read, write } = await outputWith(settings);
  // 4,095 is a multiple of 65, so both ends of the converter are among these.
  for (let code = 0; code < 4096; code += 65) {
    await write("Code", code);
    await write("Value", read("Value"));
    await write("Value", Math.fround(read("Value")));
    expect(read("Code")).toBe(code);
  }
  for (const end of ends) {
    await write("Value", end);
    const shown = read("Value");
    await write("Value", (ends[0] + ends[1]) / 2);
    await write("Value", shown);
    expect(read("Value")).toBe(shown);
  }
});

test("any other value beyond the scale is refused", async () => {
  const { read, write } = await outputWith(VALVE);
  await write("Value", 50);
  const before = read("Code");
  for (const value of [-25, -0.05, 100.01, NaN]) {
    await expect(write("Value", value)).rejects.toMatchObject(refusal("outOfRange", /0 to 100 %/));
  }
  expect(read("Code")).toBe(before);
});
