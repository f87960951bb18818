// A curved scale costs too much to work out for each sample, so it is worked out for each code.
import type { Converter } from "../../signals/conversion.js";

/** The place of code 0 in a table. */
const MIDDLE = 32_768;

/** The values of the codes that have been asked for, on the scale that was last asked for. */
export class CodeValues {
  private readonly table = new Float64Array(2 * MIDDLE);
  private converter: Converter | undefined;
  /** The table is filled from `first` up to, but not including, `end`. */
  private first = 0;
  private end = 0;

  /** Undefined unless all the codes from `low` to `high` are Good. */
  tableFor(converter: Converter, low: number, high: number): Float64Array | undefined {
    if (low < converter.goodCodes[0] || high > converter.goodCodes[1]) return undefined;
    if (converter !== this.converter) {
      this.converter = converter;
      this.first = this.end = low;
    }
    const { table } = this;
    for (let code = low; code < this.first; code++) table[MIDDLE + code] = converter.value(code);
    for (let code = this.end; code <= high; code++) table[MIDDLE + code] = converter.value(code);
    this.first = Math.min(this.first, low);
    this.end = Math.max(this.end, high + 1);
    return table;
  }
}
