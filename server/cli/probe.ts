import type { Command } from "commander";
import path from "node:path";
import { messageOf, UserError } from "../common/errors.js";
import type { Settings } from "../config/schema/settings.js";
import { backendOf } from "../device/backends/backends.js";
import { fileOf, inspectLibrary } from "../device/backends/dask/library.js";
import {
  limitsOf,
  LINUX_BACKENDS,
  obstacleLines,
  type LinuxBackend,
} from "../device/backends/linux/obstacles.js";
import {
  surveyCards,
  type SurveyedCard,
  type SurveyOptions,
} from "../device/backends/linux/survey.js";
import { NO_CARDS } from "../device/backends/linux/sysfs.js";
import { thisMachine, type Machine } from "../device/backends/machine.js";
import { settingsFrom, type ConfigOption } from "./options.js";
import { describeLibrary, openEachCard } from "./probe/dask.js";

interface ProbeOptions extends ConfigOption {
  library?: string;
  open?: boolean;
}

export function register(program: Command): void {
  program
    .command("probe")
    .description("list the cards in this PC, and any problem that prevents their use")
    .option("-c, --config <file>", "also fail unless each card in these settings can be reached")
    .option("--library <file>", "ADLINK's library, in place of the installed one")
    .option("--open", "open each card through ADLINK's library; its outputs may move")
    .action(async (options: ProbeOptions) => {
      const settings = options.config === undefined ? undefined : await settingsFrom(options);
      const library =
        options.library === undefined
          ? settings?.cards.find((card) => card.library !== undefined)?.library
          : path.resolve(options.library);
      if (options.open) await openEachCard(fileOf(inspectLibrary(library, thisMachine)), print);
      else console.log(await describeCards(thisMachine, library));
      if (settings) console.log(`\n${matchCards(settings, thisMachine)}`);
    });
}

/** Resolves once the text is written, so that a warning appears before the action starts. */
function print(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(`${text}\n`, () => resolve()));
}

/** Never opens a card through ADLINK's library, which could move its outputs. */
export async function describeCards(
  machine: Machine,
  library?: string,
  options?: SurveyOptions,
): Promise<string> {
  const status = inspectLibrary(library, machine);
  if (machine.platform.name === "windows") return describeLibrary(status);
  const cards = await surveyCards(machine, options);
  const parts = cards.length === 0 ? [NO_CARDS] : cards.map(describeCard);
  const isRelevant = library !== undefined || status.file !== undefined || status.isInstalled;
  return [...parts, ...(isRelevant ? [describeLibrary(status)] : [])].join("\n\n");
}

/** Says which card each entry of the settings means. Throws if any cannot be reached. */
export function matchCards({ cards }: Pick<Settings, "cards">, machine: Machine): string {
  const failures: string[] = [];
  const lines = cards.flatMap((card) => {
    try {
      return `${card.name} is ${backendOf(card, machine).find(card)}.`;
    } catch (error) {
      failures.push(messageOf(error));
      return [];
    }
  });
  if (failures.length > 0) throw new UserError(failures.join("\n"));
  return lines.join("\n");
}

function describeCard(card: SurveyedCard): string {
  const { guess } = card;
  const device = card.comediDevice === null ? "" : `, as ${card.comediDevice}`;
  return [
    `PCI-9111 at ${card.address}`,
    `  Revision:  ${card.revision}`,
    `  Model:     ${guess.model === null ? `unknown. ${guess.why}` : `probably ${guess.model}`}`,
    `  Driver:    ${card.driver ?? "none"}${device}`,
    `  Interrupt: ${card.irq === 0 ? "none" : card.irq}`,
    ...LINUX_BACKENDS.flatMap((backend) => describeBackend(backend, card)),
  ].join("\n");
}

function describeBackend(backend: LinuxBackend, card: SurveyedCard): string[] {
  const obstacles = card.obstacles[backend];
  const limits = limitsOf(backend, card);
  const ready = limits.length === 0 ? "ready" : "ready, with limits";
  return [
    `  backend ${backend}: ${obstacles.length === 0 ? ready : "not ready"}`,
    ...[...obstacles, ...limits].flatMap(obstacleLines).map((line) => `    ${line}`),
  ];
}
