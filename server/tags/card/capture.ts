import { Quality } from "../../common/quality.js";
import type { CodeBlock } from "../../common/samples.js";
import { isoFromTicks } from "../../common/time.js";
import { CAPTURE_MODES, EDGES } from "../../config/schema/acquisition.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { Card, TriggerLevel } from "../../device/card.js";
import type { ReadonlyState } from "../../device/state.js";
import type { History } from "../../history/history.js";
import type { Converter } from "../../signals/conversion.js";
import { LiveSummariser } from "../../signals/live.js";
import type { Point, Semantics } from "../point.js";
import { twoDigits } from "../../config/schema/signals.js";
import type { Scope } from "../registry.js";
import type { AnalogInputs } from "./analog-inputs.js";
import { captureEvent, detailsOf } from "./capture-records.js";
import { StatePoints } from "./state-bindings.js";

type CaptureStore = Pick<History, "recordCapture" | "lastCaptureOf">;

export function addCapturePoints(
  cardScope: Scope,
  card: Card,
  inputs: AnalogInputs,
  history: CaptureStore,
  settings: ReadonlyState<CardSettings>,
): void {
  const scope = cardScope.scope("Capture");
  card.capture.useJunctions((input) => inputs.converterOf(input, 1).junction);
  addSettings(scope, card);
  addLevels(scope, card, inputs, settings);
  addResults(scope, card, inputs, history, settings);
}

function addSettings(scope: Scope, card: Card): void {
  const { capture } = card;
  const arm = () => capture.arm();
  const disarm = () => capture.disarm();
  const arming = new StatePoints(scope, card, capture.state, { role: "operator" });
  arming.addSwitch("Armed", "armed", ["Arm", arm], ["Disarm", disarm]);
  new StatePoints(scope, card, capture.ready).add("Ready", "Boolean", (isReady) => isReady);
  const apply = (isAsked: boolean) => (isAsked ? capture.triggerNow() : undefined);
  scope.point("TriggerNow", "Boolean", { initial: false, write: { role: "operator", apply } });

  const change = capture.change.bind(capture);
  const points = new StatePoints(scope, card, capture.state, { change });
  points.addChoice("Mode", "mode", CAPTURE_MODES);
  points.addSetting("ScansBefore", "Int32", "scansBefore");
  points.addSetting("ScansAfter", "Int32", "scansAfter");
  points.addSetting("Rearm", "Boolean", "rearm");
  points.addSetting("Input", "Int32", "input");
  points.addChoice("Edge", "edge", EDGES);
  points.addSetting("Hysteresis", "Double", "hysteresis");
  points.addSetting("HoldOffMs", "Double", "holdOffMs");
}

/** The level that was written last is fixed, and the other is calculated by the input's scale. */
function addLevels(
  scope: Scope,
  card: Card,
  inputs: AnalogInputs,
  settings: ReadonlyState<CardSettings>,
): void {
  const { capture } = card;
  function add(name: string, key: "level" | "scaledLevel", form: "atPin" | "scaled") {
    const apply = (value: number) => capture.change({ [key]: value });
    const point = scope.point(name, "Double", { write: { role: "engineer", apply } });
    function publish(): void {
      const threshold = capture.level.value[form];
      if (card.health.value.status === "failed") point.setBad(Quality.deviceFailure);
      else if (threshold) point.set(threshold.value);
      else point.setBad(Quality.noResult);
    }
    return { point, publish };
  }
  const [atPin, scaled] = [
    add("Level", "level", "atPin"),
    add("ScaledLevel", "scaledLevel", "scaled"),
  ];
  function publish(): void {
    atPin.publish();
    scaled.publish();
  }
  function describe({ input, unit }: TriggerLevel): void {
    const meaning = meaningOf(inputs.converterOf(input, 1));
    // In a reload, the inputs get a new unit just before the trigger does.
    if (meaning.unit === unit) scaled.point.describe(meaning);
  }
  capture.level.watch(describe);
  settings.watch(() => describe(capture.level.value));
  capture.level.watch(publish);
  card.health.watch(publish);
  new StatePoints(scope, card, capture.level).add(
    "LevelIsScaled",
    "Boolean",
    ({ isScaled }) => isScaled,
  );
}

function addResults(
  scope: Scope,
  card: Card,
  inputs: AnalogInputs,
  history: CaptureStore,
  settings: ReadonlyState<CardSettings>,
): void {
  const count = scope.point("Count", "Int32", { initial: 0 });
  const capturesOf = card.name;
  const lasting = scope.point("Number", "Double", { capturesOf });
  const last = history.lastCaptureOf(card.name);
  if (last) lasting.publish({ value: last.id, quality: Quality.good, time: last.triggerTime });
  const time = scope.point("TriggerTime", "DateTime");
  const timeText = scope.point("TriggerTimeText", "String");
  const points = Array.from({ length: card.inputCount }, (_, input) => {
    scope.scope(twoDigits(input)).from({ input });
    return scope.point(twoDigits(input), "FloatArray", { capturesOf });
  });
  settings.watch(({ inputs: listed, gain }) =>
    points.forEach((point, input) => {
      point.describe({ label: listed.find((each) => each.input === input)?.name });
      // A waveform keeps the unit that it was taken in.
      if (point.reading.value === null) point.describe(meaningOf(inputs.converterOf(input, gain)));
    }),
  );

  card.capture.finished.subscribe((capture) => {
    const { triggerTime, blocks } = capture;
    const waveforms = blocks.map((block) => ({
      block,
      scaling: inputs.converterOf(block.input, block.gain),
    }));
    const details = detailsOf(capture);
    const number = history.recordCapture(card.name, { triggerTime, details, waveforms });
    points.forEach((point, input) => {
      const waveform = waveforms.find(({ block }) => block.input === input);
      if (waveform) publishWaveform(point, waveform.block, waveform.scaling);
      else point.setBad(Quality.outOfService, triggerTime);
    });
    time.set(triggerTime);
    timeText.set(isoFromTicks(triggerTime));
    const quality = number === undefined ? Quality.dataLost : Quality.good;
    lasting.publish({ value: number ?? null, quality, time: triggerTime });
    count.set(capture.number);
    card.events.publish(captureEvent(card.name, capture, number));
  });
}

function meaningOf({ conversion, euRange, instrumentRange }: Converter): Semantics {
  return { unit: conversion.unit, range: euRange, instrumentRange };
}

/** A waveform is summed up like a live interval, so its quality is that of its worst sample. */
function publishWaveform(point: Point<"FloatArray">, block: CodeBlock, converter: Converter): void {
  point.describe(meaningOf(converter));
  const summaries = new LiveSummariser(block.codes.length).add(block, converter);
  for (const { block: value, quality, time } of summaries) point.publish({ value, quality, time });
}
