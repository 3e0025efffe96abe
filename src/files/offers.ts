/** The question that a file raises if it can mean several things, and the answers on offer. */

import { counted } from '../base/format.js';
import type { Question } from '../host/native.js';
import { AmbiguousFileError } from './ambiguous-file.js';
import { marksAsRecord, type ReadOptions } from './read-options.js';

/** One way to read the file. It has been tried. */
export interface Offer {
  /** The options of the call, with those that this meaning needs. */
  options: ReadOptions;
  /** The latter as flags of the command line. */
  flags: string;
  meaning: string;
  /** What it gives: the first user with its servers, and how many of each. */
  firstUser: string | null;
  users: number | null;
  servers: number | null;
  /** Whether those counts are only of the first rows. */
  partial: boolean;
  /** Words that `options.marks` still needs a rank for. */
  wordsToRank: string[];
}

/** Lists and marks add up, as their flags do. */
export function withOptions(given: ReadOptions, more: ReadOptions): ReadOptions {
  const { ignore, ignoreLines, marks } = given;
  return {
    ...given,
    ...more,
    ...(ignore !== undefined && more.ignore && { ignore: [ignore, more.ignore].flat() }),
    ...(ignoreLines !== undefined &&
      more.ignoreLines && { ignoreLines: [ignoreLines, more.ignoreLines].flat() }),
    ...(marks &&
      more.marks && { marks: { ...marksAsRecord(marks), ...marksAsRecord(more.marks) } }),
  };
}

/** Longer flags are not aligned. */
const WIDEST_FLAGS = 39;

/** Its message is laid out as those of the core are. */
export function questionOf(cause: string, offers: Offer[]): AmbiguousFileError {
  const lengths = offers.map(({ flags }) => flags.length).filter((its) => its <= WIDEST_FLAGS);
  const lines = offers.map(
    ({ flags, meaning, users, servers, firstUser, partial, wordsToRank }) => {
      const counts = `${counted(users ?? 0, 'user')}, ${counted(servers ?? 0, 'server')}`;
      const preview = users === null ? '' : ` (${counts}${partial ? ' in the first rows' : ''})`;
      const first = firstUser === null || wordsToRank.length > 0 ? '' : ` → ${firstUser}`;
      return `\n  ${flags.padEnd(Math.max(0, ...lengths))}  # ${meaning}${preview}${first}`;
    },
  );
  const request = offers.length > 1 ? 'Add the one that fits' : 'If this fits, add it';
  return new AmbiguousFileError(`${cause}. ${request}:${lines.join('')}`, offers);
}

/** Throws if the core has asked a question in place of an answer. */
export function answered<T extends object>(
  outcome: T | Question,
  context: string,
  given: ReadOptions,
): T {
  if (!('offers' in outcome)) return outcome;
  const offers = outcome.offers.map((json): Offer => {
    const offer = JSON.parse(json) as Offer;
    return { ...offer, options: withOptions(given, offer.options) };
  });
  throw new AmbiguousFileError(`${context}: ${outcome.message}`, offers);
}
