/** Sizes that stand outside the rows: in file names, or above blocks of rows. */

import type { Sheet } from '../../input/sheet.js';
import type { Line } from '../../input/text.js';

export interface SizedSheet extends Sheet {
  /** The size of each row, and in words where it is from. */
  given?: { sizes: number[]; origin: string };
  /** Whether hits and trials are sought, and not y and its error. */
  isOfCounts?: boolean;
}

/** The best first. N may also count samples, and d dimensions. */
const SURE_KEYS = ['L', 'Lx', 'size'];
const KEYS = [...SURE_KEYS, 'N', 'd'];
/** Numbers that lie closer together count runs or jobs. */
const LEAST_RANGE = 1.25;

const after = (key: string, gap: string, rest = ''): RegExp =>
  new RegExp(`(?<![a-z])${key}${gap}(\\d+)(?!\\d|\\.\\d)${rest}`, 'gi');
const lastNumber = (text: string, pattern: RegExp): number =>
  Number([...text.matchAll(pattern)].at(-1)?.[1]);

export function varies(sizes: readonly number[]): boolean {
  return sizes.every((size) => size > 0) && new Set(sizes).size > 1;
}

/** The number after L in each path; or else the one number in which they differ. */
function sizesInNames(paths: readonly string[]): number[] | undefined {
  const keyed = (keys: string[]): number[] | undefined =>
    keys.map((key) => paths.map((path) => lastNumber(path, after(key, '[_=-]?')))).find(varies);
  const numbers = paths.map((path) => (path.match(/\d+(\.\d+)?/g) ?? []).map(Number));
  const differing = (numbers[0] ?? []).map((_, place) => numbers.map((all) => Number(all[place])));
  const [sole, other] = new Map(
    differing.filter(varies).map((values) => [String(values), values]),
  ).values();
  const areSizes =
    sole?.every((value) => Number.isInteger(value) && value > 1) &&
    Math.max(...sole) >= LEAST_RANGE * Math.min(...sole);
  return keyed(SURE_KEYS) ?? (other ? undefined : (keyed(KEYS) ?? (areSizes ? sole : undefined)));
}

/** For each line, the latest size that a comment gave after `key`. */
function commentedSizes(lines: readonly Line[], key: string): number[] {
  // A list is no size, and neither is 8 x 14.
  const pattern = after(key, '\\s*[=:]?\\s*', '(?![\\s,]+\\d|\\s*[x×]\\s*(?!\\1\\b)\\d)');
  let size = Number.NaN;
  return lines.map((line) => {
    size = lastNumber(line.comments.join(';'), pattern) || size;
    return size;
  });
}

/** The size of each of several files, from their names or from a comment such as `# L = 16`. */
export function sizesOfFiles(
  files: readonly { path: string; lines: Line[] }[],
): SizedSheet['given'] {
  const commented = SURE_KEYS.map((key) =>
    files.map(({ lines }) => {
      const [size, other] = new Set(commentedSizes(lines, key).filter(Boolean));
      return other === undefined ? Number(size) : Number.NaN;
    }),
  ).find(varies);
  if (commented !== undefined) return { sizes: commented, origin: "each file's comment" };
  const sizes = sizesInNames(files.map(({ path }) => path));
  return sizes && { sizes, origin: "each file's name" };
}

const BLOCK_TITLE = /^[\s"]*(?:(?:L|Lx|size|N|d)\s*[=:]\s*)?[1-9]\d*[\s",;]*$/i;

/** Takes lines such as "L=16", or a lone 16, as comments of the block below, if there are several. */
export function withTitlesAsComments(lines: Line[]): Line[] {
  const isTitle = (line: Line | undefined): line is Line => BLOCK_TITLE.test(line?.text ?? '');
  const count = lines.filter(isTitle).length;
  if (count < 2 || count > lines.length / 4) return lines;
  return lines.flatMap((line, at) => {
    const above = lines[at - 1];
    if (!isTitle(above)) return BLOCK_TITLE.test(line.text) ? [] : line;
    const title = above.text.replace(/^[\s"]*(?=\d)/, 'size = ');
    return { ...line, comments: [...above.comments, title, ...line.comments] };
  });
}

/** Blocks of rows, each below a comment such as `# L = 16`. */
export function withBlockSizes(sheet: Sheet, lines: readonly Line[]): SizedSheet | undefined {
  const places = new Map(lines.map((line, at) => [line, at]));
  for (const key of KEYS) {
    const ofLine = commentedSizes(lines, key);
    const sizes = sheet.body.map(({ line }) => Number(ofLine[Number(places.get(line))]));
    if (varies(sizes)) return { ...sheet, given: { sizes, origin: 'the line above each block' } };
  }
  return undefined;
}
