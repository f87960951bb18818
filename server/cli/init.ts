import { Option, type Command } from "commander";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import type { Model } from "../config/schema/card.js";
import { fileOf, inspectLibrary } from "../device/backends/dask/library.js";
import { obstacleLines } from "../device/backends/linux/obstacles.js";
import { surveyCards, type SurveyedCard } from "../device/backends/linux/survey.js";
import { NO_CARDS } from "../device/backends/linux/sysfs.js";
import { thisMachine, type Machine } from "../device/backends/machine.js";
import {
  daskIdentity,
  linuxIdentity,
  simulatedIdentity,
  starterSettings,
  type StarterOptions,
} from "../device/backends/starter-settings.js";

export interface InitOptions extends StarterOptions {
  readonly config: string;
  readonly library?: string | undefined;
}

/** The first lines of each card in the file, and what to tell the user about them. */
interface Choice {
  readonly identities: readonly string[];
  readonly notes: readonly string[];
}

export function register(program: Command): void {
  const models: Model[] = ["HR", "DG"];
  program
    .command("init")
    .description("write commented settings for the cards in this PC")
    .option("-c, --config <file>", "the file to write, which must be new", "pci9111.yaml")
    .option("--host <address>", "the address to listen on; 0.0.0.0 for all", "127.0.0.1")
    .option("--data-dir <folder>", "for history and accounts, relative to the file", "data")
    .addOption(
      new Option("--model <model>", "the card's model, instead of the detected model").choices(
        models,
      ),
    )
    .option("--library <file>", "use back end dask, with this file as ADLINK's library")
    .action(async (options: InitOptions) => console.log(await runInit(options, thisMachine)));
}

/** Writes the settings, and returns what to tell the user. */
export async function runInit(options: InitOptions, machine: Machine): Promise<string> {
  const { parseSettings } = await import("../config/load.js");
  const { identities, notes } = await chooseCards(options, machine);
  const text = starterSettings(identities, options);
  parseSettings(text, options.config);
  const onWindows = machine.platform.name === "windows";
  // An old Notepad shows a file with Linux's line ends as one line.
  writeNewFile(options.config, onWindows ? text.replaceAll("\n", "\r\n") : text);
  const config = `--config ${machine.platform.shellWord(options.config)}`;
  return [
    `Wrote ${options.config}.`,
    ...notes,
    "",
    "Check analogOutput and digitalOutputs in that file: the server sets those outputs when it starts. Then:",
    `  pci9111 user add NAME --role engineer ${config}`,
    ...(onWindows ? ["  net start pci9111, if these are the service's settings. Otherwise:"] : []),
    `  pci9111 serve ${config}`,
  ].join("\n");
}

/** Never opens a card through ADLINK's library, which could move its outputs. */
async function chooseCards(options: InitOptions, machine: Machine): Promise<Choice> {
  if (options.library !== undefined) {
    const library = fileOf(inspectLibrary(path.resolve(options.library), machine));
    return daskChoice(library, options);
  }
  const { file, problem } = inspectLibrary(undefined, machine);
  if (machine.platform.name === "windows") {
    if (file !== undefined) return daskChoice(undefined, options);
    const note = "ADLINK's library is not ready; with it, dask drives a real card";
    return simulatedChoice(note, problem, options);
  }
  const { identities, notes } = await linuxChoice(options, machine);
  if (file === undefined) return { identities, notes };
  const hint = `To go through ADLINK's library instead, run init with --library ${machine.platform.shellWord(file)}.`;
  return { identities, notes: [...notes, hint] };
}

function daskChoice(library: string | undefined, { model }: InitOptions): Choice {
  return {
    identities: [daskIdentity(library, model)],
    notes: [
      `Card0 is the first PCI-9111${model ?? ""} of ADLINK's library, through backend dask.`,
      "  The card was not searched for, since opening it may move its outputs.",
      ...(model === undefined ? ["  Set `model` from the card's label."] : []),
    ],
  };
}

async function linuxChoice(options: InitOptions, machine: Machine): Promise<Choice> {
  const cards = await surveyCards(machine);
  if (cards.length === 0) {
    return simulatedChoice("no card was found; pci or comedi drives a real one", NO_CARDS, options);
  }
  return {
    identities: cards.map((card) => linuxIdentity(card, options.model)),
    notes: cards.flatMap((card, index) => notesOn(card, `Card${index}`, options)),
  };
}

function simulatedChoice(comment: string, why: string, { model }: InitOptions): Choice {
  return {
    identities: [simulatedIdentity(comment, model)],
    notes: [why, "Card0 is simulated for now."],
  };
}

function notesOn(card: SurveyedCard, name: string, options: InitOptions): string[] {
  const model = options.model ?? card.guess.model;
  return [
    `${name} is the PCI-9111${model ?? ""} at ${card.address}, through backend ${card.backend}.`,
    ...(model === null
      ? ["  Its model could not be detected. Set `model` from the card's label."]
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
