import { sampleTime, type CodeBlock } from "../common/samples.js";
import { TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import type { Converter } from "./conversion.js";
import { temperatureUnit } from "./units.js";

const AVERAGING_TIME = BigInt(TICKS_PER_SECOND);
const LEAST_STEP_CELSIUS = 0.01;
/** A move this large is a fault or its repair rather than drift, so it is not averaged away. */
const JUMP_CELSIUS = 2;

/**
 * A cold junction's temperature, from the samples of its sensor. It is held steady, because each
 * change is stored with the thermocouples' samples and the sensor's noise would add to theirs.
 */
export class ColdJunction {
  private held = NaN;
  private since: Ticks = 0n;
  private sum = 0;
  private count = 0;

  /** In °C. NaN before the first sample, and while the sensor is anything but Good. */
  get celsius(): number {
    return this.held;
  }

  /** Adds the sensor's next block. Call it before converting thermocouples of the same scans. */
  add(block: CodeBlock, sensor: Converter): void {
    const [firstGood, lastGood] = sensor.goodCodes;
    const { perCelsius = NaN, atZeroCelsius = NaN } = temperatureUnit(sensor.conversion.unit) ?? {};
    let sum = 0;
    for (const code of block.codes) {
      const value = code >= firstGood && code <= lastGood ? sensor.value(code) : NaN;
      sum += (value - atZeroCelsius) / perCelsius;
    }
    const time = sampleTime(block, 0);
    const mean = sum / block.codes.length;
    this.sum += sum;
    this.count += block.codes.length;
    if (!(Math.abs(mean - this.held) < JUMP_CELSIUS)) {
      this.hold(mean, time);
    } else if (time - this.since >= AVERAGING_TIME || time < this.since) {
      const average = this.sum / this.count;
      this.hold(Math.abs(average - this.held) < LEAST_STEP_CELSIUS ? this.held : average, time);
    }
  }

  /** Forgets the temperature, when the sensor stops being converted. */
  reset(): void {
    this.hold(NaN, 0n);
  }

  private hold(celsius: number, since: Ticks): void {
    this.held = celsius;
    this.since = since;
    this.sum = this.count = 0;
  }
}
