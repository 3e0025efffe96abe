/** The question that a file raises if it can mean several things, and the answers on offer. */

import { ZMatchError } from '../base/errors.js';
import type { Question } from '../host/native.js';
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

/** Its code is `'bad-data'`. */
export class AmbiguousFileError extends ZMatchError {
  readonly offers: Offer[];

  constructor(message: string, offers: Offer[]) {
    super('bad-data', message);
    this.offers = offers;
  }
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
