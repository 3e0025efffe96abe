/** What a command line that failed was probably meant to be. */

import type { CommandUnknownOpts, Option } from '@commander-js/extra-typings';

const NUMBERS = /^,?\d[\d.e:,]*$|^,$/;
/** The paper's symbols, and the flags that stand for them. */
const SYMBOLS: Record<string, string> = { n: 'users', η: 'eta', γ: 'gamma' };

const optionOf = (word: string | undefined, flags: readonly Option[]): Option | undefined =>
  flags.find(({ short, long }) => word === short || word === long);

function misspelt(word: string, flags: readonly Option[]): string | undefined {
  const [, typed, name = '', value] = /^(--?([^=]+))(?:=(.*))?$/.exec(word) ?? [];
  if (optionOf(typed, flags)) return undefined;
  const meant = SYMBOLS[name.toLowerCase()] ?? name.toLowerCase();
  const flag = flags.find((option) => option.name() === meant);
  return (
    flag &&
    `write ${[flag.long ?? flag.short, value].filter(Boolean).join(' ')} in place of ${word}`
  );
}

function spacedList(
  [flag, ...rest]: readonly string[],
  flags: readonly Option[],
): string | undefined {
  const option = optionOf(flag, flags);
  const end = rest.findIndex((word) => !NUMBERS.test(word));
  const words = end < 0 ? rest : rest.slice(0, end);
  if (!option?.flags.includes('<list>') || words.length < 2) return undefined;
  const values = words.flatMap((word) => word.split(',')).filter(Boolean);
  return `a list has commas and no spaces: ${flag} ${values.join(',')}`;
}

export function hintsFor(words: readonly string[], { options }: CommandUnknownOpts): string[] {
  // What follows -- is for another program.
  const own = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  return own.flatMap(
    (word, place) => misspelt(word, options) ?? spacedList(own.slice(place), options) ?? [],
  );
}
