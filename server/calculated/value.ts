// The result of a part of a formula, and how its quality follows from that of its arguments.
import { isBad, isGood, Quality, worse } from "../common/quality.js";
import { OPERATIONS, type OperationName } from "../signals/formula/functions.js";

/** A Boolean is 0 or 1. Under a Bad quality the number is NaN. */
export interface Value {
  readonly value: number;
  readonly quality: Quality;
}

/** These bits say at which end a value is clipped, which is meaningless after a calculation. */
const LIMIT_BITS = 0xffff;

export function bad(quality: Quality): Value {
  return { value: NaN, quality };
}

/** A number that is not finite is no result. */
export function resultOf(value: number, quality: Quality): Value {
  if (isBad(quality)) return bad(quality);
  if (!Number.isFinite(value)) return bad(Quality.noResult);
  return { value: value + 0, quality: (quality & ~LIMIT_BITS) >>> 0 };
}

export function worstOf(values: readonly Value[]): Quality {
  return values.reduce<Quality>((worst, { quality }) => worse(worst, quality), Quality.good);
}

export function operate(name: OperationName, args: readonly Value[]): Value {
  const quality = worstOf(args);
  // One broken sensor must not hide that another one has met the condition.
  if (isBad(quality) && (name === "or" || name === "and")) {
    const deciding = Number(name === "or");
    if (args.some(({ value }) => value === deciding)) return resultOf(deciding, Quality.subNormal);
  }
  return resultOf(OPERATIONS[name].compute(...args.map(({ value }) => value)), quality);
}

/** The branch that is not taken has no part in the result, so `if` can guard a division. */
export function choose(condition: Value, ifTrue: Value, ifFalse: Value): Value {
  const taken = condition.value === 1 ? ifTrue : ifFalse;
  return isGood(condition.quality) ? taken : resultOf(taken.value, worstOf([condition, taken]));
}
