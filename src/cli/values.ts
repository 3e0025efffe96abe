/** From the text of a flag to numbers. Whether they make sense is for the library to say. */

import { InvalidArgumentError } from '@commander-js/extra-typings';
import type Big from 'big.js';
import { LIMITS } from '../base/limits.js';
import { toDecimal } from '../maths/decimal.js';

function parseDecimal(text: string): Big {
  const decimal = toDecimal(text);
  if (decimal !== undefined) return decimal;
  throw new InvalidArgumentError(`Expected a number, such as 2.4 or 5e5, not '${text}'.`);
}

export function parseNumber(text: string): number {
  return parseDecimal(text).toNumber();
}

/** A number, or a fraction such as 1/6. `others` ends the message, with what else the caller takes. */
export function parseFraction(text: string, others = ''): number {
  const parts = text.split('/').map((part) => toDecimal(part)?.toNumber());
  if (parts.length <= 2 && !parts.includes(undefined)) return Number(parts[0]) / (parts[1] ?? 1);
  throw new InvalidArgumentError(`Expected a number or a fraction such as 1/6${others}.`);
}

export function parseCorrection(text: string): number | 'unknown' {
  return text === 'unknown' ? text : parseFraction(text, ', or unknown');
}

function parseRange(text: string): number[] {
  const [start, stop, step, extra] = text.split(':').map(parseDecimal);
  if (!start || !stop || !step || extra) {
    throw new InvalidArgumentError('A range is start:stop:step, such as 2.2:2.6:0.05.');
  }
  if (step.lte(0)) throw new InvalidArgumentError(`The step of ${text} must be above 0.`);
  if (stop.lt(start)) {
    throw new InvalidArgumentError(`The range ${text} is empty: it stops below its start.`);
  }
  if (step.times(LIMITS.points).lte(stop.minus(start))) {
    throw new InvalidArgumentError(`The range ${text} has more than ${LIMITS.points} values.`);
  }
  const values: number[] = [];
  for (let value = start; value.lte(stop); value = value.plus(step)) values.push(value.toNumber());
  return values;
}

/** `1,2,5`, `start:stop:step` in exact decimals, or a mix. A repeated flag adds to its list. */
export function parseList(text: string, earlier: number[] | undefined): number[] {
  let values = earlier ?? [];
  for (const item of text.split(',')) {
    values = values.concat(item.includes(':') ? parseRange(item) : parseNumber(item));
    if (values.length > LIMITS.points) {
      throw new InvalidArgumentError(`The list has more than ${LIMITS.points} values.`);
    }
  }
  return values;
}

/** Like a list, but a single value stays the text that was typed, with all its digits. */
export function parseGammas(
  text: string,
  earlier: (string | number)[] | undefined,
): (string | number)[] {
  const items = text
    .split(',')
    .flatMap<string | number>((item) => (item.includes(':') ? parseRange(item) : item));
  return [...(earlier ?? []), ...items];
}

export function parseNames(text: string, earlier: string[] | undefined): string[] {
  return [...(earlier ?? []), ...text.split(',').map((name) => name.trim())];
}

export function parseColumn(name: string): string | number {
  return /^\d+$/.test(name) ? Number(name) : name;
}

export function parseColumns(text: string): (string | number)[] {
  return parseNames(text, []).map(parseColumn);
}

/** A repeated flag adds to its list. */
export function addColumns(
  text: string,
  earlier: (string | number)[] | undefined,
): (string | number)[] {
  return [...(earlier ?? []), ...parseColumns(text)];
}

/** A list, or one of these words. */
export function listOr<const Word extends string>(
  ...words: Word[]
): (text: string, earlier: number[] | Word | undefined) => number[] | Word {
  return (text, earlier) => {
    const word = words.find((its) => its === text || its === earlier);
    if (word === undefined) return parseList(text, earlier as number[] | undefined);
    if (earlier === undefined) return word;
    throw new InvalidArgumentError(`Give ${word} or a list, not both.`);
  };
}

/** An end that is left out is open. */
export function parseWindow(text: string): [number, number] {
  const [low, high, extra] = text.split(':');
  if (high === undefined || extra !== undefined) {
    throw new InvalidArgumentError('A window is low:high, such as -1.5:1.');
  }
  return [low ? parseNumber(low) : -Infinity, high ? parseNumber(high) : Infinity];
}

/** For a flag whose earlier value would be lost in silence. */
export function once<T>(parse: (text: string) => T): (text: string, earlier: T | undefined) => T {
  return (text, earlier) => {
    if (earlier === undefined) return parse(text);
    throw new InvalidArgumentError('This flag can only be given once.');
  };
}
