// Where a signal is on the card's connectors, for instructions and reports.

export const ANALOG_OUTPUT_PIN = "CN3 pin 30";
export const ANALOG_GROUND_PIN = "CN3 pin 9";

/** AI0 to AI7 are on the first row of CN3, and AI8 to AI15 on the second. */
export function analogInputPin(input: number): number {
  return input < 8 ? input + 1 : input + 12;
}

/** Ascending numbers with their runs joined: "0-3, 7". */
export function spans(numbers: readonly number[]): string {
  return numbers
    .filter((number) => !numbers.includes(number - 1))
    .map((first) => {
      let last = first;
      while (numbers.includes(last + 1)) last++;
      return last === first ? `${first}` : `${first}-${last}`;
    })
    .join(", ");
}
