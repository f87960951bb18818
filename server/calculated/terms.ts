// Makes an expression into a function that calculates it, with the memory of its filters and windows.
import { isBad, isGood, Quality, worse } from "../common/quality.js";
import { TICKS_PER_MS, TICKS_PER_SECOND, type SteadyTime } from "../common/time.js";
import type { Expression, InputOperand, Measure, Operand } from "../signals/formula/expression.js";
import type { CardFeed } from "./card-feed.js";
import { filterOf, hasSettled, type Filter } from "./filters.js";
import type { Integrator } from "./integrator.js";
import { movesTimeOn, type Moment } from "./moment.js";
import { bad, choose, operate, resultOf, type Value } from "./value.js";

/** A window is recalculated just often enough to get at least ten results in its own length. */
const STEPS_PER_WINDOW = 11;

export type Term = (moment: Moment) => Value;

export interface Workshop {
  valueOf(operand: Operand): Value;
  feedOf(card: string): CardFeed;
  /** The input whose live intervals time an expression, if it has any. */
  leadOf(expression: Expression): InputOperand | undefined;
  /**
   * The integrators of the formula's totals, in the order of `partsOf`. Each is removed as used.
   */
  readonly integrators: Integrator[];
}

export function termOf(expression: Expression, workshop: Workshop): Term {
  switch (expression.kind) {
    case "constant":
      return () => resultOf(expression.value, Quality.good);
    case "operand":
      return () => workshop.valueOf(expression.operand);
    case "operation": {
      const args = expression.args.map((each) => termOf(each, workshop));
      return (moment) =>
        operate(
          expression.name,
          args.map((term) => term(moment)),
        );
    }
    case "if": {
      const [test, ifTrue, ifFalse] = expression.args;
      const terms = [
        termOf(test, workshop),
        termOf(ifTrue, workshop),
        termOf(ifFalse, workshop),
      ] as const;
      // Both branches are calculated, so that a filter in the one not taken runs on.
      return (moment) => choose(terms[0](moment), terms[1](moment), terms[2](moment));
    }
    case "filter":
      return filterTerm(expression, workshop);
    case "total":
      return totalTerm(expression.args[0], workshop);
    case "measure":
      return measureTerm(expression, workshop.feedOf(expression.inputs[0].card));
  }
}

/** Receives each period of time with the value during it, which is never Bad. */
type Stretch = (value: Value, seconds: number, end: SteadyTime) => void;

/** Calculates the argument of a filter or a total, and passes on the time that has gone by. */
function timed(argument: Expression, workshop: Workshop, pass: Stretch): Term {
  const [term, lead] = [termOf(argument, workshop), workshop.leadOf(argument)];
  return lead
    ? timedByScans(term, lead, workshop.feedOf(lead.card), pass)
    : timedByClock(term, pass);
}

/**
 * A live value is the mean of the interval that has just ended. If a line changes the argument
 * in mid-interval, the part before that counts with the value from before.
 */
function timedByScans(term: Term, lead: InputOperand, feed: CardFeed, pass: Stretch): Term {
  let [held, since] = [bad(Quality.waitingForData), feed.scan?.end ?? -Infinity];
  function passUntil(end: SteadyTime, value: Value, seconds: number): void {
    if (seconds < 0) return;
    if (!isBad(value.quality)) pass(value, seconds, end);
    since = end;
  }
  return (moment) => {
    const calculated = term(moment);
    const value = feed.scan ? calculated : feed.valueOf(lead);
    const seconds = (moment.steadyTime - since) / TICKS_PER_SECOND;
    if (moment.kind === "scan" && moment.card === lead.card) {
      passUntil(moment.steadyTime, value, Math.min(moment.scan.seconds, seconds));
    } else if (moment.kind === "change" && !Object.is(value.value, held.value)) {
      passUntil(moment.steadyTime, held, seconds);
    }
    return (held = value);
  };
}

/** A line or an output keeps its value until it changes. */
function timedByClock(term: Term, pass: Stretch): Term {
  let [held, since] = [bad(Quality.waitingForData), -Infinity];
  return (moment) => {
    const value = term(moment);
    const isRunning = !isBad(held.quality);
    const end = isRunning && !movesTimeOn(moment) ? since : Math.max(moment.steadyTime, since);
    if (isRunning) pass(held, (end - since) / TICKS_PER_SECOND, end);
    else if (!isBad(value.quality)) pass(value, 0, end);
    [held, since] = [value, end];
    return value;
  };
}

function filterTerm(of: Extract<Expression, { kind: "filter" }>, workshop: Workshop): Term {
  const { name, seconds: length } = of;
  let filter: Filter | undefined;
  let [output, runSeconds, goodSeconds] = [NaN, 0, 0];
  let lastDoubt: Quality = Quality.unsettled;
  const input = timed(of.args[0], workshop, ({ value, quality }, seconds) => {
    if (!filter) [runSeconds, goodSeconds, lastDoubt] = [0, 0, Quality.unsettled];
    (filter ??= filterOf(name, length)).add(value, seconds);
    output = filter.value;
    runSeconds += seconds;
    goodSeconds = isGood(quality) ? goodSeconds + seconds : 0;
    if (!isGood(quality)) lastDoubt = quality;
  });
  return (moment) => {
    const { quality } = input(moment);
    if (isBad(quality)) filter = undefined;
    if (!filter) return bad(worse(quality, Quality.waitingForData));
    // Over a part of its span a rate is mostly noise, which would trip alarms at every start.
    const isTooEarly =
      name === "rate" && !(hasSettled(name, length, runSeconds) && !Number.isNaN(output));
    if (isTooEarly) return bad(Quality.waitingForData);
    return resultOf(output, hasSettled(name, length, goodSeconds) ? quality : lastDoubt);
  };
}

function totalTerm(argument: Expression, workshop: Workshop): Term {
  const integrator = workshop.integrators.shift();
  if (!integrator) throw new Error("A total has no integrator");
  const input = timed(argument, workshop, (...stretch) => integrator.add(...stretch));
  return (moment) => {
    if (isBad(input(moment).quality)) integrator.interrupt();
    return integrator.value;
  };
}

function measureTerm(of: Measure, feed: CardFeed): Term {
  let last: { step: number; result: Value } | undefined;
  return () => {
    const quality = feed.qualityOf(of);
    if (isBad(quality) || !feed.scan) {
      last = undefined;
      return bad(quality);
    }
    // Counted from one origin, so that windows of one length move together.
    const step = Math.floor((feed.scan.end * STEPS_PER_WINDOW) / (of.windowMs * TICKS_PER_MS));
    if (step !== last?.step) last = { step, result: feed.measure(of, quality) };
    return resultOf(last.result.value, worse(last.result.quality, quality));
  };
}
