/** Numbers in a table's cells, with either decimal mark. */

export type Mark = '.' | ',';

const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
/** 1,000 and 1.000 are a thousand or one, depending on the file's decimal mark. */
const GROUPED: Record<Mark, RegExp> = {
  '.': /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};
const MISSING =
  /^(|[-–—.?]|--|[+-]?nan|[+-]?inf(inity)?|na|n\/a|null|none|missing|#n\/a|#div\/0!|#num!|#value!)$/i;

/** Also drops the apostrophes and narrow spaces that group digits, and reads Mathematica's 1*^-3. */
export function tidy(cell: string): string {
  return cell
    .replace(/(?<=\d)['’\u00a0\u2009\u202f](?=\d{3}(?!\d))/g, '')
    .normalize('NFKC')
    .replaceAll('−', '-')
    .replace(/(?<=[\d.])\*\^/g, 'e')
    .trim();
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export function isNumber(cell: string): boolean {
  return PLAIN.test(cell) || GROUPED['.'].test(cell) || GROUPED[','].test(cell);
}

/** The cell's value if the decimal mark is `mark`, or NaN. */
function valueWith(mark: Mark, cell: string): number {
  const other = mark === '.' ? ',' : '.';
  const digits = GROUPED[mark].test(cell) ? cell.replaceAll(other, '') : cell;
  if (digits.includes(other) || !PLAIN.test(digits)) return Number.NaN;
  return Number(digits.replace(',', '.').replace(/d/i, 'e'));
}

function readings(cell: string): [point: number, comma: number] {
  return [valueWith('.', cell), valueWith(',', cell)];
}

/** A reader for the cells of one file. It gives undefined for a cell that stays ambiguous. */
export function numberReader(cells: readonly string[]): (cell: string) => number | undefined {
  const all = cells.map(readings);
  const needsPoint = all.some(([point, comma]) => !Number.isNaN(point) && Number.isNaN(comma));
  const needsComma = all.some(([point, comma]) => Number.isNaN(point) && !Number.isNaN(comma));
  return (cell) => {
    const [point, comma] = readings(cell);
    if (Number.isNaN(point)) return comma;
    if (Number.isNaN(comma) || point === comma) return point;
    if (needsComma) return needsPoint ? undefined : comma;
    return needsPoint || !cell.includes(',') ? point : undefined;
  };
}
