// Which interlocks are latched, from one run to the next: `interlocks.json` in the data folder.
import path from "node:path";
import { z } from "zod";
import type { Log } from "../common/log.js";
import { StateFile, type SaveStatus } from "../common/state-file.js";

const contentSchema = z.object({
  latched: z.array(z.object({ tag: z.string(), cause: z.string() })),
  /** Set when the file that was loaded was marked out of date. This key is never written. */
  isUnknown: z.literal(true).optional(),
});
type Content = z.output<typeof contentSchema>;
export type Latch = Content["latched"][number];

const ALL_START_TRIPPED = "every latching interlock starts tripped";

const FORMAT = {
  version: 1,
  schema: contentSchema,
  subject: "the interlocks' latches",
  ifLost: ALL_START_TRIPPED,
  ifSalvaged: ALL_START_TRIPPED,
  salvage: (): Content => ({ latched: [], isUnknown: true }),
  // Do not delete an outdated file: the next start would assume that nothing was latched.
  whenOutdated: "mark" as const,
};

export class Latches {
  /** The latches as the last run left them. Undefined if they cannot be known. */
  readonly atStart: readonly Latch[] | undefined;
  /** Most servers have no interlock, and get no file. */
  readonly hadFile: boolean;
  private readonly file: StateFile<typeof contentSchema>;

  constructor(dataDir: string, log: Log) {
    this.file = new StateFile(path.join(dataDir, "interlocks.json"), FORMAT, log);
    const content = this.file.load();
    const isUnknown = this.file.wasUnreadable || content?.isUnknown;
    this.atStart = isUnknown ? undefined : (content?.latched ?? []);
    this.hadFile = this.file.wasUnreadable || content !== undefined;
  }

  get status(): SaveStatus {
    return this.file;
  }

  /** True if the file can be written. If not, the last run may have failed to record a trip. */
  confirm(latched: Latch[]): Promise<boolean> {
    return this.file.trySaving({ latched });
  }

  /** The old file is marked out of date first, which is quick and needs no free space. */
  noteTrip(latched: Latch[]): void {
    this.file.supersede({ latched });
  }

  save(latched: Latch[]): Promise<void> {
    return this.file.save({ latched });
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
