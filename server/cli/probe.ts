import type { Command } from "commander";
import { messageOf, UserError } from "../common/errors.js";
import type { Settings } from "../config/schema/settings.js";
import { backendOf } from "../device/backends/backends.js";
import {
  limitsOf,
  LINUX_BACKENDS,
  obstacleLines,
  type LinuxBackend,
} from "../device/backends/linux/obstacles.js";
import { surveyCards, type SurveyedCard } from "../device/backends/linux/survey.js";
import { NO_CARDS, thisMachine, type Machine } from "../device/backends/linux/sysfs.js";
import { settingsFrom, type ConfigOption } from "./options.js";

export function register(program: Command): void {
  program
    .command("probe")
    .description("list the cards in this PC, and what stands in the way of using each")
    .option("-c, --config <file>", "also fail unless each card in these settings can be reached")
    .action(async (options: ConfigOption) => {
      const settings = options.config === undefined ? undefined : await settingsFrom(options);
      console.log(await describeCards(thisMachine));
      if (settings) console.log(`\n${matchCards(settings, thisMachine)}`);
    });
}

export async function describeCards(machine: Machine): Promise<string> {
  const cards = await surveyCards(machine);
  return cards.length === 0 ? NO_CARDS : cards.map(describeCard).join("\n\n");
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
