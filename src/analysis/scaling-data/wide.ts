/** Tables with columns for each size. */

import { ZMatchError } from '../../base/errors.js';
import { someOf } from '../../base/format.js';
import { groupBy } from '../../base/group-by.js';
import type { Sheet } from '../../input/sheet.js';
import { errorOwner, namesControl, plain, SIZES } from './names.js';
import { type SizedSheet, varies } from './sizes.js';

const SIZED_LABEL =
  /^(.*?)[\s_(,[]*(?:(?<![a-z])(L|N|d|size)\s*[_=:]?\s*)?(?<![\d.])(\d+)[)\]]?[\s_]*(\D*)$/i;

/** The size in a heading such as L=16, U_16 or 16, and the name that is left. */
function parseLabel(label: string): { size: number; name: string; isKeyed: boolean } | undefined {
  const [, before = '', key, digits, rest = ''] = SIZED_LABEL.exec(label) ?? [];
  const name = [before, rest].filter(Boolean).join('_');
  return digits === undefined ? undefined : { size: Number(digits), name, isKeyed: !!key || !name };
}

export function isHeaderOfSizes([first = '', ...others]: readonly string[]): boolean {
  const numbers = others.filter((cell) => /^[+-]?[\d.,]+(e[+-]?\d+)?$/i.test(cell));
  return (
    !/^[+-]?[.,]?\d/.test(first) &&
    numbers.length > 1 &&
    numbers.every((cell) => Number.isInteger(Number(cell)) && Number(cell) > 0)
  );
}

/** Headings for a table that has none, from a comment such as `# L: 16 32 64`. */
function labelsOfListedSizes({ body, width }: Sheet): string[] {
  const list = /(?<![a-z])(?:L|N|size)s?\s*[=:]\s*[[(]?(\d+(?:[\s,]+\d+)+)/i.exec(
    String(body[0]?.line.comments),
  );
  const sizes = list?.[1]?.split(/[\s,]+/) ?? [];
  const labels = width === 1 + sizes.length ? sizes : sizes.flatMap((size) => [size, 'error']);
  return width === 1 + labels.length ? ['x', ...labels] : [];
}

/** A table with columns for each size, as one with a row for each size and x. */
export function fromWide(sheet: Sheet): SizedSheet | undefined {
  const labels = sheet.labels.length > 0 ? sheet.labels : labelsOfListedSizes(sheet);
  // pandas writes 16.0, and numbers a repeated heading, as in err.1.
  const parsed = labels.map((label) =>
    parseLabel(label.replace(/(?<=^|_)\d+\.\d+(e\+?\d+)?$/i, (size) => String(Number(size)))),
  );
  const all = [...new Set(parsed.flatMap((its) => its?.size ?? []))];
  // M2 and M4 are moments, and not sizes.
  const isWide = parsed.some((its) => its && (its.isKeyed || its.size > 8)) && all.length > 1;
  const hasSizeColumn =
    labels.some((label) => SIZES.includes(plain(label))) && labels.some(namesControl);
  if (!isWide || !varies(all) || hasSizeColumn) return undefined;

  const isBareError = (label: string, place: number): boolean =>
    !parsed[place] && (errorOwner(label, []) !== undefined || /^d\p{L}$/u.test(label));
  // Such an error belongs to the size before it, unless the errors come first.
  const toOwner = labels.findIndex(isBareError) < parsed.findIndex(Boolean) ? 1 : -1;
  const columns = labels.map((label, place) => {
    const size = parsed[isBareError(label, place) ? place + toOwner : place]?.size;
    return {
      place,
      size,
      name: parsed[place] ? parsed[place].name || 'y' : label.replace(/\.\d+$/, ''),
    };
  });
  const shared = columns.filter(({ size }) => size === undefined);
  const groups = groupBy(
    columns
      .filter(({ size }) => size !== undefined)
      .sort((a, b) => Number(a.size) - Number(b.size)),
    ({ size }) => size,
  ).map((own) => {
    const before = shared.filter(
      ({ name, place }) => namesControl(name) && place < Number(own[0]?.place),
    );
    const others = shared.filter(
      ({ name }) => shared.filter((its) => its.name === name).length === 1,
    );
    return [...new Set([...others, ...before.slice(-1)]), ...own];
  });
  const names = groups[0]?.map(({ name }) => name) ?? [];
  const places = groups.map((group) =>
    names.map((name) => group.find((its) => its.name === name)?.place),
  );
  const isRegular = groups.every(
    ({ length }, at) => length === names.length && !places[at]?.includes(undefined),
  );
  if (!isRegular || new Set(names).size < names.length) {
    const problem = `has columns for the sizes ${someOf(all)}, but not the same ones for each`;
    throw new ZMatchError(
      'bad-data',
      `${sheet.path} ${problem}; head them as in T,L=16,err,L=32,err`,
    );
  }
  const body = places.flatMap((own) =>
    sheet.body.map(({ line, cells }) => {
      // Between spaces, a missing cell shifts those after it.
      const isWhole = !sheet.isSpaced || cells.length >= labels.length;
      return { line, cells: own.map((place) => (isWhole && cells[Number(place)]) || '') };
    }),
  );
  const sizes = groups.flatMap((group) => sheet.body.map(() => Number(group.at(-1)?.size)));
  const given = { sizes, origin: 'the heading of each column' };
  return { ...sheet, body, labels: names, width: names.length, attached: [], given };
}
