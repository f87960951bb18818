// A curved scale costs too much to work out for each sample, so it is worked out for each code.
import { Quality } from "../../common/quality.js";
import type { Converter } from "../../signals/conversion.js";

/** The place of code 0 in a table. */
const MIDDLE = 32_768;

/** The values of the codes that have been asked for, on the scale that was last asked for. */
export class CodeValues {
  /** NaN for a code that has not been worked out. */
  private readonly table = new Float64Array(2 * MIDDLE).fill(NaN);
  private converter: Converter | undefined;
  /** The filled part of the table lies from `first` up to, but not including, `end`. */
  private first = this.table.length;
  private end = 0;

  /**
   * Undefined unless all the codes are Good. Only these codes are converted, not the whole table: a
   * measured cold junction makes a new scale every second, which may be used for only a few
   * samples.
   */
  tableFor(converter: Converter, codes: Int16Array): Float64Array | undefined {
    if (converter !== this.converter) this.changeTo(converter);
    const { table } = this;
    for (let index = 0; index < codes.length; index++) {
      const code = codes[index] ?? 0;
      if (!Number.isNaN(table[MIDDLE + code])) continue;
      if (converter.quality(code) !== Quality.good) return undefined;
      table[MIDDLE + code] = converter.value(code);
      this.first = Math.min(this.first, MIDDLE + code);
      this.end = Math.max(this.end, MIDDLE + code + 1);
    }
    return table;
  }

  private changeTo(converter: Converter): void {
    this.table.fill(NaN, this.first, this.end);
    [this.converter, this.first, this.end] = [converter, this.table.length, 0];
  }
}
