import { expect, test } from "@jest/globals";
import { Owner } from "../../server/common/owner.js";
import { Topic } from "../../server/common/topic.js";
import type { HistoryRecorder } from "../../server/history/history.js";
import { recordPoints } from "../../server/tags/recording.js";
import { Registry, type RegistryChange } from "../../server/tags/registry.js";
import { memoryLog } from "../support/log.js";

const BAD_NODE_ID_UNKNOWN = 0x80340000;

function setUp() {
  const log = memoryLog();
  const registry = new Registry(log);
  const card = registry.scope("Card0").from({ card: "Card0" });
  const input = card.scope("AI").scope("01", "Zone 1 top").from({ input: 1 });
  const [value, min] = [input.point("Value", "Double"), input.point("Min", "Double")];
  const line = card.point("DO.03", "Boolean", { semantics: { label: "Contactor" } });
  card.command("DO.Pulse", { role: "operator", inputs: [], run: () => Promise.resolve() });
  const changes: RegistryChange[] = [];
  registry.changes.subscribe((change) => changes.push(change));
  const tree = (path = ""): unknown[] =>
    registry.childrenOf(path).map((name) => [name, tree(path ? `${path}.${name}` : name)]);
  const contents = () => [
    tree(),
    [...registry.points.keys()],
    [...registry.commands.keys()],
    [...registry.labels],
  ];
  return { log, registry, root: registry.scope(""), input, value, min, line, changes, contents };
}

test("an outermost edit is published once, when it is complete, and a lone addition is an edit", () => {
  const { registry, root, changes } = setUp();
  registry.edit(() => {
    root.point("A.Value", "Double");
    registry.edit(() => root.point("B", "Boolean"));
    root.point("Fleeting", "Int32");
    registry.remove("Fleeting");
    registry.remove("Card0.DO.03");
    root.point("Card0.DO.03", "Int32");
    expect(changes).toEqual([]);
  });
  root.point("C", "String");
  expect(changes).toEqual([
    { added: ["A", "A.Value", "B", "Card0.DO.03"], removed: ["Card0.DO.03"] },
    { added: ["C"], removed: [] },
  ]);
});

test("a removal takes all below the path and the groups that it empties, but no point above it", () => {
  const { registry, root, changes } = setUp();
  registry.remove("Card0.AI.01");
  const removed = ["Card0.AI", "Card0.AI.01", "Card0.AI.01.Min", "Card0.AI.01.Value"];
  expect(changes).toEqual([{ added: [], removed }]);
  expect(registry.labels.size).toBe(0);
  root.point("Card0.DO.03.Alarm.Active", "Boolean");
  registry.remove("Card0.DO.03.Alarm.Active");
  expect(registry.childrenOf("Card0.DO")).toEqual(["03", "Pulse"]);
  expect(registry.childrenOf("Card0.DO.03")).toEqual([]);
  registry.remove("Card0");
  expect([registry.childrenOf(""), registry.points.size, registry.commands.size]).toEqual([
    [],
    0,
    0,
  ]);
  expect(() => registry.remove("Card0")).toThrow("There is no Card0 to remove");
});

test("a removed point reports Bad_NodeIdUnknown once, and its owner's listeners are dropped", () => {
  const { registry, input, value } = setUp();
  const source = new Topic<number>();
  input.owner.listen(source, (number) => value.set(number));
  const qualities: number[] = [];
  value.changes.subscribe(({ quality }) => qualities.push(quality));
  source.publish(1);
  registry.remove("Card0.AI");
  value.set(2);
  value.setBad(0x808b0000);
  expect(qualities).toEqual([0, BAD_NODE_ID_UNKNOWN]);
  expect(source.hasListeners).toBe(false);
});

test("an edit that throws changes nothing, and an inner one undoes only itself", () => {
  const { registry, root, input, value, changes, contents } = setUp();
  const [kept, dropped] = [new Topic<number>(), new Topic<number>()];
  input.owner.listen(kept, (number) => value.set(number));
  const before = contents();
  const failing = () =>
    registry.edit(() => {
      registry.remove("Card0.AI");
      root.point("Card0.AI.01.Value", "Int32");
      root.scope("New", "A label").owner.listen(dropped, () => undefined);
      root.point("New.Value", "Double");
      root.point("Card0.DO.Pulse", "Boolean");
    });
  expect(failing).toThrow("Card0.DO.Pulse is taken");
  expect([contents(), changes, dropped.hasListeners]).toEqual([before, [], false]);
  kept.publish(5);
  expect(registry.points.get("Card0.AI.01.Value")?.reading.value).toBe(5);

  registry.edit(() => {
    root.point("Outer", "Double");
    expect(failing).toThrow();
  });
  expect(changes).toEqual([{ added: ["Outer"], removed: [] }]);
});

test.each([
  ["Card0.AI", "Double", {}, "Card0.AI is taken"],
  ["A..B", "Double", {}, "a name is empty"],
  ["Text", "String", { history: "values" }, "only numbers and Booleans are stored"],
] as const)("the point %s is refused", (path, type, options, message) => {
  const { root, contents } = setUp();
  const before = contents();
  expect(() => root.point(path, type, options)).toThrow(message);
  expect(contents()).toEqual(before);
});

test("an edit that a listener makes reaches every listener after the one that caused it", () => {
  const { registry, root } = setUp();
  registry.changes.subscribe(({ added }) => added.includes("A") && root.point("B", "Double"));
  const seen: string[] = [];
  registry.changes.subscribe(({ added }) => seen.push(...added));
  root.point("A", "Double");
  expect(seen).toEqual(["A", "B"]);
});

test("a point states its name, signal, card and input", () => {
  const { root, value, min, line } = setUp();
  const tag = root.point("Zone1", "Double");
  const facts = [min, line, tag].map((point) => {
    const { displayName, signalLabel, signalPath, card, input } = point;
    return [displayName, signalLabel, signalPath, card, input];
  });
  expect(facts).toEqual([
    ["Zone 1 top Min", "Zone 1 top", "Card0.AI.01", "Card0", 1],
    ["Contactor", "Contactor", "Card0.DO.03", "Card0", undefined],
    ["Zone1", undefined, "Zone1", undefined, undefined],
  ]);
  expect(min.sibling("Value")).toBe(value);
  expect(tag.sibling("Value")).toBe(tag);
  expect([min.sibling("Sample"), tag.sibling("Min")]).toEqual([undefined, undefined]);
});

test("recording follows the registry, marks a removal as a gap, and keeps its faults to itself", () => {
  const { registry, root, log } = setUp();
  const entries: unknown[] = [];
  const times: bigint[] = [];
  const history = {
    recordValue(series, { value, time }) {
      if (value === 13) throw new Error("The recorder broke");
      entries.push([series, value]);
      times.push(time);
    },
    recordGap(series, time) {
      entries.push([series, "gap"]);
      times.push(time);
    },
  } as HistoryRecorder;
  recordPoints(registry, history, new Owner(log));
  const old = root.point("T", "Double", { history: "values", initial: 1 });
  const seen: unknown[] = [];
  old.changes.subscribe(({ value }) => seen.push(value));
  old.set(13);
  registry.edit(() => {
    registry.remove("T");
    root.point("T", "Boolean", { history: "values", initial: true });
  });
  expect(entries).toEqual([
    ["T", 1],
    ["T", "gap"],
    ["T", true],
  ]);
  expect(times[2]).toBeGreaterThanOrEqual(times[1]);
  expect(seen).toEqual([13, null]);
  expect(log.lines.join()).toContain("The recorder broke");
  expect(old.runs.hasListeners).toBe(false);
});

test("lateness makes only a Good reading Uncertain, and neither breaks nor repeats samples", () => {
  const { input, value, min } = setUp();
  const sample = input.point("Sample", "Double", { history: "samples", initial: 1 });
  const block = input.point("Block", "FloatArray", { blocksOf: sample.series });
  const points = [value, min, sample, block];
  value.set(1);
  block.set(Float32Array.of(1));
  min.setBad(0x808c0000);
  const reported: unknown[] = [];
  for (const point of points) {
    point.changes.subscribe(({ quality }) => reported.push([point.path, quality]));
    point.setLate(true);
  }
  const qualities = () => points.map(({ reading }) => reading.quality);
  expect(qualities()).toEqual([0x40900000, 0x808c0000, 0x40900000, 0x40900000]);
  for (const point of points) point.setLate(false);
  expect(qualities()).toEqual([0, 0x808c0000, 0, 0]);
  expect(reported).toEqual([
    [value.path, 0x40900000],
    [value.path, 0],
  ]);
});
