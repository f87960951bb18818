import { Option, type Command } from "commander";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import type { Model } from "../config/schema/card.js";
import { obstacleLines } from "../device/backends/linux/obstacles.js";
import { starterSettings, type StarterOptions } from "../device/backends/linux/starter-settings.js";
import { surveyCards, type SurveyedCard } from "../device/backends/linux/survey.js";
import { NO_CARDS, thisMachine, type Machine } from "../device/backends/linux/sysfs.js";

export interface InitOptions extends StarterOptions {
  readonly config: string;
}

export function register(program: Command): void {
  const models: Model[] = ["HR", "DG"];
  program
    .command("init")
    .description("write commented settings for the cards in this PC")
    .option("-c, --config <file>", "the file to write, which must be new", "pci9111.yaml")
    .option("--host <address>", "the address to listen on; 0.0.0.0 for all", "127.0.0.1")
    .option("--data-dir <folder>", "for history and accounts, relative to the file", "data")
    .addOption(new Option("--model <model>", "in place of the one detected").choices(models))
    .action(async (options: InitOptions) => console.log(await runInit(options, thisMachine)));
}

/** Writes the settings, and returns what to tell the user. */
export async function runInit(options: InitOptions, machine: Machine): Promise<string> {
  const { parseSettings } = await import("../config/load.js");
  const cards = await surveyCards(machine);
  const text = starterSettings(cards, options);
  parseSettings(text, options.config);
  writeNewFile(options.config, text);
  const config = `--config ${shellWord(options.config)}`;
  return [
    `Wrote ${options.config}.`,
    ...(cards.length === 0 ? [NO_CARDS, "Card0 is simulated for now."] : []),
    ...cards.flatMap((card, index) => notesOn(card, `Card${index}`, options)),
    "",
    "Check analogOutput and digitalOutputs in it: the server sets them as it starts. Then:",
    `  pci9111 user add NAME --role engineer ${config}`,
    `  pci9111 serve ${config}`,
  ].join("\n");
}

function notesOn(card: SurveyedCard, name: string, options: InitOptions): string[] {
  const model = options.model ?? card.guess.model;
  return [
    `${name} is the PCI-9111${model ?? ""} at ${card.address}, through backend ${card.backend}.`,
    ...(model === null
      ? ["  Its model could not be told. Set `model` from the card's label."]
      : []),
    ...card.obstacles[card.backend].flatMap(obstacleLines).map((line) => `  ${line}`),
  ];
}

function writeNewFile(file: string, text: string): void {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    if (codeOf(error) !== "EEXIST")
      throw new UserError(`Cannot write ${file}: ${messageOf(error)}`);
    throw new UserError(`${file} exists and was left as it is. Name a new file with --config.`);
  }
}

function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
