// Numbers as people write them. The console's page loads this file too, so it imports nothing.
type Mark = "." | ",";

/** What a cell holds: a number, NaN for other text, or the reason why it is ambiguous. */
export type NumberReader = (cell: string) => number | { readonly ambiguity: string };

const EXPONENT = "(?:e[+-]?\\d+)?";
const FORMS: Readonly<Record<Mark, RegExp>> = {
  ".": new RegExp(
    `^[+-]?(?:(?:\\d+|[1-9]\\d{0,2}(?:[, '’]\\d{3})+)(?:\\.\\d*)?|\\.\\d+)${EXPONENT}$`,
    "i",
  ),
  ",": new RegExp(
    `^[+-]?(?:(?:\\d+|[1-9]\\d{0,2}(?:[. '’]\\d{3})+)(?:,\\d*)?|,\\d+)${EXPONENT}$`,
    "i",
  ),
};

function readAs(mark: Mark, cell: string): number {
  const text = cell.replace(/^[−–]/, "-");
  if (!FORMS[mark].test(text)) return NaN;
  return Number(text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", "."));
}

/** The decimal mark of the cells that can be read one way only; both, if they disagree. */
function marksIn(cells: Iterable<string>): Set<Mark> {
  const marks = new Set<Mark>();
  for (const cell of cells) {
    const [point, comma] = [readAs(".", cell), readAs(",", cell)];
    if (Number.isNaN(point) !== Number.isNaN(comma)) marks.add(Number.isNaN(point) ? "," : ".");
  }
  return marks;
}

/**
 * Reads the numbers of one file. Only a cell such as `1.234` can be read two ways. The file's other
 * cells decide it; failing that, `usualMark` is taken as a decimal mark, and the other is refused.
 */
export function numberReader(
  allCells: () => Iterable<string>,
  usualMark: Mark | undefined,
): NumberReader {
  let marks: Set<Mark> | undefined;
  return (cell) => {
    const [point, comma] = [readAs(".", cell), readAs(",", cell)];
    if (Number.isNaN(point)) return comma;
    if (Number.isNaN(comma) || point === comma) return point;
    marks ??= marksIn(allCells());
    if (marks.size === 1) return marks.has(".") ? point : comma;
    if (usualMark && cell.includes(usualMark)) return usualMark === "." ? point : comma;
    const whole = cell.replace(/[.,]/, "");
    const fraction = cell.replace(/[.,]\d+/, (decimals) => `${decimals}0`);
    return {
      ambiguity: `"${cell}" may have a decimal mark or a thousands separator; write ${fraction} or ${whole}`,
    };
  };
}
