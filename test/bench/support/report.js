export const missed = [];

/** The least value that at least this share of the values do not exceed. */
export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}

export const median = (values) => percentile(values, 0.5);

function rounded(value) {
  const digits = Math.abs(value) < 1000 ? { maximumSignificantDigits: 3 } : {};
  return value.toLocaleString("en", { maximumFractionDigits: 0, ...digits });
}

function line(label, values, unit) {
  if (!Array.isArray(values)) return `  ${label.padEnd(58)} ${rounded(values)} ${unit}`;
  const spread = [0, 1].map((share) => rounded(percentile(values, share))).join(" to ");
  return `${line(label, median(values), unit)} (${spread})`;
}

/** Prints one number, or the median and spread of several. */
export function figure(label, values, unit = "") {
  console.log(line(label, values, unit));
}

/** Prints a figure beside its target, which is `{ least }` or `{ most }`. */
export function target(label, value, unit, { least = -Infinity, most = Infinity }) {
  const isMet = value >= least && value <= most;
  if (!isMet) missed.push(label);
  const wanted = most === Infinity ? `at least ${least}` : `at most ${most}`;
  console.log(`${line(label, value, unit)}   [${wanted}: ${isMet ? "met" : "MISSED"}]`);
}

export async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs the contenders in turn, so that a noisy spell hits them all. Gives each one's results. */
export async function interleave(rounds, contenders) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of Object.entries(contenders)) results[name].push(await measure());
  }
  return results;
}
