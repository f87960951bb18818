// What `selftest` and `calibrate` share: choosing, opening and closing the card.
import { Refusal, UserError } from "../../common/errors.js";
import type { Log } from "../../common/log.js";
import { compileFormulas } from "../../config/formulas/program.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { Settings } from "../../config/schema/settings.js";
import { signalsOf } from "../../config/schema/signals.js";
import { backendOf } from "../../device/backends/backends.js";
import { Bench } from "../../maintenance/bench.js";
import type { Simulator } from "../../device/backends/simulator/simulator.js";
import { platform } from "../../platform/platform.js";
import type { ConfigOption } from "../options.js";

export interface CardOption extends ConfigOption {
  card?: string;
}

export interface Streams {
  readonly stdin: NodeJS.ReadableStream & Partial<Pick<NodeJS.ReadStream, "isTTY" | "setRawMode">>;
  readonly stdout: NodeJS.WritableStream & Partial<Pick<NodeJS.WriteStream, "isTTY" | "columns">>;
  readonly stderr: NodeJS.WritableStream;
}

/** A card can be chosen by its name, or by the tag of any of its signals. */
function answersTo(card: CardSettings, name: string): boolean {
  const names = [card.name, ...signalsOf(card).map(({ tag }) => tag)];
  return names.some((each) => each?.toLowerCase() === name.toLowerCase());
}

export function chooseCard({ cards }: Settings, name: string | undefined): CardSettings {
  const matching = cards.filter((card) => name === undefined || answersTo(card, name));
  const [card] = matching;
  if (card && matching.length === 1) return card;
  if (cards.length === 0) throw new UserError("The settings have no card.", 2);
  const problem = name === undefined ? "There are several cards" : `There is no card "${name}"`;
  const names = cards.map((each) => each.name).join(", ");
  throw new UserError(`${problem}. Give --card with one of: ${names}.`, 2);
}

export function describeCard(card: CardSettings): string {
  return `${card.name}, PCI-9111${card.model} (${backendOf(card).description})`;
}

/** The warning to print before outputs are moved while no server runs the interlocks. */
export function interlockWarning(settings: Settings, card: CardSettings): string[] {
  const tags = compileFormulas(settings).formulas.flatMap((each) =>
    "targets" in each && each.targets.some((target) => target.card === card.name) ? each.tag : [],
  );
  if (tags.length === 0) return [];
  return [
    `These interlocks do not act while this command runs, even if they are latched: ${tags.join(", ")}.`,
  ];
}

/** The lines to say before the card is opened, if that alone may move its outputs. */
export function openingWarning(card: CardSettings): string[] {
  if (!backendOf(card).openingMovesOutputs) return [];
  return [
    "Opening the card through ADLINK's library MAY MOVE ANY OUTPUT, on CN2 and CN3.",
    "The outputs then get their safe values.",
  ];
}

const ignore = (): void => undefined;
const silence: Log = {
  error: ignore,
  warn: ignore,
  info: ignore,
  debug: ignore,
  named: () => silence,
};
const SIGNALS = platform.stopping.signals;

/** Opens the card for as long as `work` takes. Only `work` moves outputs; but see `openingWarning`. */
export async function withBench<T>(
  card: CardSettings,
  work: (bench: Bench, simulator: Simulator | undefined) => Promise<T>,
): Promise<T> {
  const access = backendOf(card).access(card, silence);
  // A signal's default action would skip the exit hook that sets the safe outputs.
  const leave = (): never => process.exit(1);
  for (const signal of SIGNALS) process.on(signal, leave);
  let bench: Bench | undefined;
  try {
    bench = await Bench.open(card, access.source(), access.options);
    return await work(bench, access.simulator);
  } catch (error) {
    throw error instanceof Refusal ? new UserError(`${card.name}: ${error.message}`) : error;
  } finally {
    await bench?.close();
    for (const signal of SIGNALS) process.off(signal, leave);
  }
}
