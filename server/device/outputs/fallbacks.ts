import type { CardSettings } from "../../config/schema/card.js";
import { inversionMask } from "../../signals/lines.js";
import type * as native from "../addon.js";
import type { Capabilities } from "../backends/capabilities.js";
import type { Connection, Subsystem } from "../connection.js";
import { outputCode } from "./analog.js";
import type { Levels } from "./last-outputs.js";
import { safeLevels, watchdogLevels, watchdogValueOf } from "./resting.js";

export const ALL_DIGITAL = 0xffff;
export const ALL_EXTENDED = 0xf;
export const NATIVE_EDO_MODES = { input: 1, output: 2, channel: 3 } as const;

/** While the watchdog is tripped, a client may still switch off lines that the trip left on. */
function offWhileTripped(port: CardSettings["digitalOutputs"], all: number): native.Lines {
  return { mask: watchdogValueOf(port) === "hold" ? all : 0, value: inversionMask(port.lines) };
}

/** Gives the card's thread the values to write when the server stops or the watchdog trips. */
export class Fallbacks implements Subsystem {
  /** The settings that the thread has. They lag `settings` while a change is being sent. */
  private given: CardSettings;

  constructor(
    private readonly connection: Connection,
    private readonly capabilities: Capabilities,
    private settings: CardSettings,
  ) {
    this.given = settings;
  }

  /** The settings that were in effect for a watchdog trip that is being reported now. */
  get ofTrip(): CardSettings {
    return this.connection.isWorking ? this.given : this.settings;
  }

  prepareOpening(): native.Fallbacks {
    this.given = this.settings;
    return this.values();
  }

  /** The settings may have changed while the card was being opened. */
  async setUp(card: native.NativeCard): Promise<void> {
    if (this.given !== this.settings) await this.give(card);
  }

  reconfigure(next: CardSettings): Promise<void> {
    this.settings = next;
    return this.connection.ifWorking((card) => this.give(card));
  }

  toNative(levels: Partial<Levels>): native.OutputValues {
    return nativeValues(levels, this.settings, this.capabilities);
  }

  private async give(card: native.NativeCard): Promise<void> {
    const { settings } = this;
    await card.setFallbacks(this.values());
    this.given = settings;
  }

  private values(): native.Fallbacks {
    const { settings } = this;
    return {
      safe: this.toNative(safeLevels(settings)),
      watchdogValues: this.toNative(watchdogLevels(settings)),
      digitalOff: offWhileTripped(settings.digitalOutputs, ALL_DIGITAL),
      extendedOff: offWhileTripped(settings.extendedOutputs, ALL_EXTENDED),
    };
  }
}

export function nativeValues(
  { volts, digital, extended, extendedMode }: Partial<Levels>,
  { analogOutput }: CardSettings,
  { extendedIo }: Capabilities,
): native.OutputValues {
  const values: native.OutputValues = {};
  if (volts !== undefined) values.analogCode = outputCode(volts, analogOutput.range);
  if (digital !== undefined) values.digital = { mask: ALL_DIGITAL, value: digital };
  if (!extendedIo) return values;
  if (extended !== undefined) values.extended = { mask: ALL_EXTENDED, value: extended };
  if (extendedMode !== undefined) values.edoMode = NATIVE_EDO_MODES[extendedMode];
  return values;
}
