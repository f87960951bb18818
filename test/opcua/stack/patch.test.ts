import { expect, test } from "@jest/globals";
import { internalsOf, patch, supply } from "../../../server/opcua/stack/patch.js";

class Engine {
  factor = 2;
  scale(value: number) {
    return value * this.factor;
  }
}

test("a patch wraps the method of one object, once", () => {
  const engine = new Engine();
  patch(engine, "scale", (scale) => (value) => scale(value) + 1);
  expect([engine.scale(5), new Engine().scale(5)]).toEqual([11, 10]);
  expect(() => patch(engine, "scale", (scale) => scale)).toThrow("Engine.scale is patched already");
});

test("a member that has gone, or has appeared, is named", () => {
  const engine = internalsOf<{ _tick(): void }>(new Engine());
  expect(() => patch(engine, "_tick", (tick) => tick)).toThrow("has no Engine._tick");
  expect(() => internalsOf<{ $gain: number }>(engine, "$gain")).toThrow("has no Engine.$gain");
  expect(() => supply(engine, "scale", () => 0)).toThrow("Engine.scale exists already");
});
