import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../common/errors.js";
import { Topic } from "../common/topic.js";
import { edoModeOf, type CardSettings } from "../config/schema/card.js";
import { openCard } from "../device/addon.js";
import type { BlockEvent, CardEvent, CardSource, NativeCard } from "../device/addon.js";
import type { OutputValues, RunSettings } from "../device/addon.js";
import type { CardAccess } from "../device/backends/backend.js";
import { backendOf } from "../device/backends/backends.js";
import { outputCode, outputVolts } from "../device/outputs/analog.js";
import { nativeValues } from "../device/outputs/fallbacks.js";
import { safeLevels } from "../device/outputs/resting.js";

/** Far longer than the D/A needs, to allow for a filter on the input that it is wired to. */
const OUTPUT_SETTLING_MS = 10;
const RUN_TIMEOUT_MS = 30_000;

/** The mean of several conversions. */
export interface Measurement {
  readonly volts: number;
  /** A conversion was at an end of the range, so the truth may lie beyond. */
  readonly clipped: boolean;
}

/**
 * A card opened for service. Unlike the server, it leaves every output alone until told to drive
 * it; those that were driven go to their safe values when it closes or the process exits.
 */
export class Bench {
  private safe: OutputValues = {};

  private constructor(
    readonly settings: CardSettings,
    readonly card: NativeCard,
    private readonly events: Topic<CardEvent>,
  ) {}

  static async open(
    settings: CardSettings,
    source: CardSource,
    options?: CardAccess["options"],
  ): Promise<Bench> {
    const events = new Topic<CardEvent>();
    const opening = { model: settings.model, ...options, initial: restoredOutputs(settings) };
    const card = await openCard(source, opening, (event) => events.publish(event));
    return new Bench(settings, card, events);
  }

  close(): Promise<void> {
    return this.card.close();
  }

  /** One step of the converter at gain 1. */
  get stepVolts(): number {
    return 10 / this.fullScaleCode;
  }

  async driveDigital(word: number): Promise<void> {
    const { safe } = this.settings.digitalOutputs;
    await this.addSafe({ digital: { mask: 0xffff, value: safe === "hold" ? 0 : safe } });
    await this.card.writeOutputs({ digital: { mask: 0xffff, value: word } });
  }

  /** Gives the volts that the pin should now have. */
  async driveCode(analogCode: number): Promise<number> {
    const { safe, range } = this.settings.analogOutput;
    await this.addSafe({ analogCode: outputCode(safe === "hold" ? 0 : safe, range) });
    await this.card.writeOutputs({ analogCode });
    await sleep(OUTPUT_SETTLING_MS);
    return outputVolts(analogCode, range);
  }

  driveVolts(volts: number): Promise<number> {
    return this.driveCode(outputCode(volts, this.settings.analogOutput.range));
  }

  async measure(input: number, gain = 1, conversions = 4): Promise<Measurement> {
    const readings = await Promise.all(
      Array.from({ length: conversions }, () => this.card.readOnce({ input, gain })),
    );
    const sum = readings.reduce((total, { code }) => total + code, 0);
    return {
      volts: ((sum / conversions) * this.stepVolts) / gain,
      clipped: readings.some(
        ({ code }) => code < 1 - this.fullScaleCode || code >= this.fullScaleCode - 1,
      ),
    };
  }

  /** Makes a finite run and gives its blocks. Throws a Refusal unless it is whole and unbroken. */
  async acquire(run: RunSettings & { scans: number }): Promise<BlockEvent[]> {
    const blocks: BlockEvent[] = [];
    let finish: (trouble?: string) => void;
    const ended = new Promise<string | undefined>((resolve) => (finish = resolve));
    const unsubscribe = this.events.subscribe((event) => {
      if (event.type === "block") blocks.push(event);
      if (event.type === "overrun") finish(OVERRUNS[event.cause]);
      if (event.type === "failed") finish(event.message);
      if (event.type === "ended" && event.reason === "finished") finish();
    });
    const timer = setTimeout(() => finish("The conversions never finished."), RUN_TIMEOUT_MS);
    try {
      await this.card.start(run);
      const trouble = await ended;
      if (trouble === undefined) return blocks;
      await this.card.stop();
      throw new Refusal("deviceFailure", trouble);
    } finally {
      clearTimeout(timer);
      unsubscribe();
    }
  }

  private get fullScaleCode(): number {
    return this.settings.model === "HR" ? 32_768 : 2048;
  }

  private addSafe(values: OutputValues): Promise<void> {
    this.safe = { ...this.safe, ...values };
    return this.card.setSafeOutputs(this.safe);
  }
}

/** If opening the card may reset the outputs, restores the safe values that a server left. */
function restoredOutputs(settings: CardSettings): OutputValues {
  const { openingMovesOutputs, capabilities } = backendOf(settings);
  if (!openingMovesOutputs) return {};
  const levels = safeLevels(settings);
  // With `safe: hold` the levels of EDO are unknown, so its pins stay undriven.
  const drivesEdo = edoModeOf(settings) === "output" && levels.extended !== undefined;
  const extendedMode = drivesEdo ? "output" : "input";
  return nativeValues({ ...levels, extendedMode }, settings, capabilities);
}

const OVERRUNS = {
  fifo: "The FIFO overflowed. Try again while the PC is idle.",
  ring: "The PC fell behind, and samples were lost. Try again while the PC is idle.",
  order: "A sample carried the wrong channel number. Is this an HR, and not a DG?",
};
