/** The option `degrees`: from a file or the library's values to a checked distribution. */

import { invalidOption, ZMatchError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { isMap } from '../host/value-types.js';
import { isMissing } from '../input/numbers.js';
import { parsePath, show } from '../input/options.js';
import { readTable } from '../input/read-table.js';
import { badLine, type Line, readLines } from '../input/text.js';
import type { Degrees } from '../theory/degree-law.js';

/** A file with a table of degree and probability; or those pairs, also as a map or an object. */
export type DegreesOption =
  | string
  | URL
  | readonly (readonly [degree: number, probability: number])[]
  | ReadonlyMap<number, number>
  | Readonly<Record<number, number>>;

const COLUMNS = {
  degree: ['degrees', 'k', 'd'],
  probability: [
    'probabilities',
    'p',
    'prob',
    'pk',
    'p(k)',
    'p(d)',
    'share',
    'fraction',
    'proportion',
    'frequency',
    'percent',
  ],
};
/** Probabilities that were rounded by hand add up to 1 within this. */
const ROUNDING = 0.011;
const PERCENT_SIGN = /(?<=\d)\s?%/g;
const FRACTION = /(?<![\d./])(\d+)\/([1-9]\d*)(?![\d./])/g;
const AFTER_DEGREE = /^[\s"]*\d+"?\s*[\s,;|:][\s"]*([^\s"]*)[\s"]*$/;

interface Source {
  name: string;
  rows: { pair: unknown[]; fault: (problem: string) => ZMatchError }[];
  fault: (problem: string) => ZMatchError;
  inPercent: boolean;
  notes: string[];
}

/** A first row with a slip in it, which the reader of tables would take for a header. */
function isSpoiltRow({ text }: Line): boolean {
  const value = AFTER_DEGREE.exec(text)?.[1];
  return value !== undefined && (/\d/.test(value) || isMissing(value));
}

function fromFile(path: string): Source {
  const written = readLines(path);
  const lines = written.map((line) => ({
    ...line,
    text: line.text
      .replace(PERCENT_SIGN, '')
      .replace(FRACTION, (_, above, below) => (above / below).toExponential()),
  }));
  const { rows, incomplete, notes } = readTable(path, lines, COLUMNS);
  const skipped = lines.filter(({ number }) => number < (rows[0]?.line.number ?? 0));
  const gap = skipped.find(isSpoiltRow) ?? incomplete[0];
  if (gap)
    throw badLine(path, gap, `expected a degree and its probability, found ${show(gap.text)}`);
  const percentLines = new Set(
    lines.filter((_, index) => written[index]?.text.match(PERCENT_SIGN)),
  );
  return {
    name: path,
    rows: rows.map(({ line, values }) => ({
      pair: values,
      fault: (problem) => badLine(path, line, problem),
    })),
    fault: (problem) => new ZMatchError('bad-data', [`${path}: ${problem}`, ...notes].join('; ')),
    inPercent: rows.some(({ line }) => percentLines.has(line)),
    notes,
  };
}

function fromValues(given: unknown): Source {
  const fault = (problem: string): ZMatchError => invalidOption('degrees', `are wrong: ${problem}`);
  if (typeof given !== 'object' || given === null) {
    throw fault(`expected a file, or pairs of degree and probability, not ${show(given)}`);
  }
  const pairs: unknown[] =
    isMap(given) || Array.isArray(given)
      ? [...given]
      : Object.entries(given).map(([key, value]) => [/^\d+$/.test(key) ? Number(key) : key, value]);
  const rows = pairs.map((pair) => {
    if (Array.isArray(pair) && pair.length === 2) return { pair, fault };
    throw fault(`expected a pair of degree and probability, not ${show(pair)}`);
  });
  return { name: 'degrees', rows, fault, inPercent: false, notes: [] };
}

function checkedRows(source: Source): Degrees {
  if (source.rows.length > LIMITS.degrees) {
    throw source.fault(`there are ${source.rows.length} degrees; the limit is ${LIMITS.degrees}`);
  }
  const table = new Map<number, number>();
  for (const { pair, fault } of source.rows) {
    const [degree, probability] = pair as [number, number];
    if (!(Number.isInteger(degree) && degree >= 0 && degree <= LIMITS.nodes)) {
      throw fault(`a degree must be a whole number from 0 to ${LIMITS.nodes}, not ${show(degree)}`);
    }
    if (!(Number.isFinite(probability) && probability >= 0)) {
      throw fault(`a probability must be a number of 0 or more, not ${show(probability)}`);
    }
    if (table.has(degree)) throw fault(`the degree ${degree} stands twice; keep one row`);
    table.set(degree + 0, probability);
  }
  return [...table].filter(([, probability]) => probability > 0).sort(([a], [b]) => a - b);
}

/** What it gives comes back unchanged if it is given again. */
export function parseDegrees(given: DegreesOption): { rows: Degrees; notes: string[] } {
  const source =
    typeof given === 'string' || given instanceof URL
      ? fromFile(parsePath('degrees', given))
      : fromValues(given);
  const rows = checkedRows(source);
  const sum = rows.reduce((total, [, probability]) => total + probability, 0);
  const whole = source.inPercent || sum > 10 ? 100 : 1;
  const [miss, shown] = [Math.abs(sum / whole - 1), Number(sum.toPrecision(10))];
  const total = `the probabilities add up to ${shown}${source.inPercent ? '%' : ''}`;
  if (!(miss <= ROUNDING)) throw source.fault(`${total}; make that 1, or 100%`);
  const isExact = miss < 1e-11;
  const divisor = isExact ? whole : sum;
  const notes = divisor === 1 ? [] : [`${source.name}: ${total}, so each is divided by ${shown}`];
  return {
    rows: rows.map(([degree, probability]) => [degree, probability / divisor]),
    notes: [...source.notes, ...notes],
  };
}
