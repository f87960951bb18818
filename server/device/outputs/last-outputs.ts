import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import path from "node:path";
import { z } from "zod";
import { codeOf, messageOf, UserError } from "../../common/errors.js";
import type { Log } from "../../common/log.js";
import { EDO_MODES } from "../../config/schema/card.js";

const VERSION = 1;

const levelsSchema = z.object({
  volts: z.number().min(-10).max(10),
  digital: z.int().min(0).max(0xffff),
  extended: z.int().min(0).max(0xf),
  extendedMode: z.enum(EDO_MODES),
});
/** The outputs at the pins. */
export type Levels = z.output<typeof levelsSchema>;

/** The file that remembers a card's outputs for `initial: last`. */
export class LastOutputs {
  private readonly file: string;
  private saving = Promise.resolve();
  private unsaved: Levels | undefined;

  constructor(
    dataDir: string,
    card: string,
    private readonly log: Log,
  ) {
    this.file = path.join(dataDir, "outputs", `${card}.json`);
  }

  /** Undefined if there are none, or the file is damaged. */
  async load(): Promise<Levels | undefined> {
    try {
      const stored: unknown = JSON.parse(await readFile(this.file, "utf8"));
      const { version } = z.object({ version: z.int() }).parse(stored);
      if (version <= VERSION) return levelsSchema.parse(stored);
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      const reason = codeOf(error) ?? "it is damaged";
      this.log.warn(
        `Cannot read ${this.file} (${reason}), so the outputs start at their safe values.`,
      );
      return undefined;
    }
    throw new UserError(
      `${this.file} was written by a newer release. Use that, or delete the file.`,
    );
  }

  /** Resolves once these levels, or later ones, are on disk. A failure is logged. */
  save(levels: Levels): Promise<void> {
    const isQueued = this.unsaved !== undefined;
    this.unsaved = levels;
    if (!isQueued) this.saving = this.saving.then(() => this.write());
    return this.saving;
  }

  settled(): Promise<void> {
    return this.saving;
  }

  private async write(): Promise<void> {
    const text = JSON.stringify({ version: VERSION, ...this.unsaved });
    this.unsaved = undefined;
    try {
      await mkdir(path.dirname(this.file), { recursive: true });
      await writeFile(`${this.file}.new`, `${text}\n`, { flush: true });
      await rename(`${this.file}.new`, this.file);
    } catch (error) {
      this.log.error(
        `Cannot remember the outputs; a restart will set older ones: ${messageOf(error)}`,
      );
    }
  }
}
