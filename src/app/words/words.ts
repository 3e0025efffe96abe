/** The page speaks in the file's words. The library's messages are reworded here. */

import { causeOf } from '../../files/ambiguous-file.js';
import type { Noun, Nouns } from '../../solve/nouns.js';
import type { Failure } from '../desk/client.js';
import { JARGON } from './jargon.js';
import { LABELS, READING, type Setting } from './settings.js';

export const USUAL_NOUNS: Nouns = {
  user: { one: 'person', many: 'people' },
  server: { one: 'option', many: 'options' },
};
export const PLACE: Noun = { one: 'place', many: 'places' };
export const WISH: Noun = { one: 'wish', many: 'wishes' };

export interface Words extends Nouns {
  /** Puts the nouns in place of "user" and "server", in a text that holds nothing of the file's. */
  own(text: string): string;
  /** A part of one of the library's messages. */
  plain(text: string): string;
  /** A whole one, as a sentence. */
  sentence(text: string): string;
  failure(failure: Failure): string;
}

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
export const numeral = (count: number): string => count.toLocaleString('en');
export const counted = (count: number, { one, many }: Noun): string =>
  `${numeral(count)} ${count === 1 ? one : many}`;

export function ordinal(count: number): string {
  const ending = Math.floor(count / 10) % 10 === 1 ? 'th' : ['th', 'st', 'nd', 'rd'][count % 10];
  return `${count}${ending ?? 'th'}`;
}

const MOST_NAMES = 8;

export function someNames(names: readonly string[]): string {
  const more = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (more > 0 ? ` and ${numeral(more)} more` : '');
}

/** In their order. What they leave has only "user" and "server" of the jargon. */
const PHRASES: [RegExp, string][] = [
  [
    /^(the quotas name unknown servers, which play no part|only the quotas name these servers, and the rules count them)/,
    'nobody has wished for these servers',
  ],
  [
    /; if the wishes have that column too.*/s,
    '. If that column gives the round, head it “round”, and set the rounds first. If the places add up, keep one row with their sum',
  ],
  [/, and no one of them is headed \S+/, ', and none is clearly that of the places'],
  [/\bgets z\b/, 'gets the number that you give for all'],
  [/\branks or costs\b/g, 'the lowest number is best'],
  [/(^|; |, )scores\b/g, '$1the highest number is best'],
  [/\ballows the pair\b/g, 'is a wish'],
  [/\ball other pairs are allowed\b/g, 'everything else is fine for them'],
  [/\b(forbids the|rules out its) pair\b/g, 'rules it out'],
  [/^a repeated edge counts once/, 'a wish that someone lists twice counts once, at its best'],
  [/^these rules contradict each other/, 'these cannot all hold together'],
  [/\(by its own quota; raise that, or z\)/, '(it has fewer places than its minimum)'],
  [/\bis fixed to\b/g, 'is pinned to'],
  [/\bnear misses:/g, 'similar names:'],
  [/\b(give|raise) (?=“|the menus)/g, 'use '],
  [/\ba list of edges\b/g, 'a list with a row for each wish'],
  [/\bin an undirected graph\b/g, 'in a list whose rows can run either way'],
  [
    /\ba directed network, with each node on both sides\b/g,
    'the names point to each other, as in a network',
  ],
  [/\ban edge\b/g, 'a wish'],
  [/\bedges\b/g, 'wishes'],
  [/\bedge\b/g, 'wish'],
  [/\bno pair\b/g, 'no wish'],
  [/\bgraph\b/g, 'table'],
  [/\bquotas\b/g, 'places'],
  [/\bquota\b/g, 'number of places'],
  [/\bweight(s?)\b/g, 'number$1'],
  [/\b(?:label|node)(s?)\b/g, 'name$1'],
];

const FLAG =
  /--(no-)?([a-z-]+)(?: (low|high|none|edges|table|json|\d[\d,=-]*|=0))?|`(\w+)(?:: '(\w+)')?`|-z \d+/g;

/** The control that stands for an option, with its value if it has one. */
function controlOf(option: string, value: string | boolean | undefined): string {
  const setting = (READING as Record<string, Setting>)[option];
  const label = setting?.label ?? (LABELS as Record<string, string>)[option];
  if (label === undefined)
    return option === 'ignoreLines' ? 'the boxes beside the rows' : 'the menus for the columns';
  const choice = setting?.choices?.find(([its]) => its === value)?.[1];
  return `“${label}${choice ? `: ${choice}` : ''}”`;
}

function withControls(text: string): string {
  return text.replace(
    FLAG,
    (_, no, flag?: string, value?: string, option?: string, own?: string) => {
      const name =
        option ?? flag?.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()) ?? 'z';
      return controlOf(name, own ?? value ?? !no);
    },
  );
}

function withNouns(text: string, nouns: Nouns): string {
  return text.replace(
    /\b(an? )?(user|server)(s'|s)?(?!\w)/gi,
    (_, article = '', side: string, plural) => {
      const { one, many } = nouns[side.toLowerCase() as keyof Nouns];
      const noun = plural ? many + (plural === 's' ? '' : many.endsWith('s') ? "'" : "'s") : one;
      const start = article && `${article[0]}${/^[aeio]/i.test(noun) ? 'n' : ''} `;
      return start + (/^[US]/.test(side) ? capital(noun) : noun);
    },
  );
}

/** Characters for private use stand in for the file's own texts, while the rest is reworded. */
const [HELD, PRIVATE] = [0xe000, /[\ue000-\uf8ff]/g];

/** `ownWords` are texts of the file. They stay as they are, and so does all in quotes. */
export function wordsFor(nouns: Nouns, ownWords: readonly string[]): Words {
  const escaped = ownWords
    .filter((word) => JARGON.test(word) && word.length < 200)
    .sort((a, b) => b.length - a.length)
    .map((word) => `(?<!\\w)${word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(?!\\w)`);
  const kept = new RegExp(['"[^"]*"', ...escaped, PRIVATE.source].join('|'), 'g');
  const plain = (text: string): string => {
    const held = [...(text.match(kept) ?? [])];
    let count = 0;
    const bare = withControls(text.replace(kept, () => String.fromCharCode(HELD + count++)));
    const reworded = PHRASES.reduce((its, [term, words]) => its.replace(term, words), bare);
    return withNouns(reworded, nouns).replace(
      PRIVATE,
      (its) => held[its.charCodeAt(0) - HELD] ?? '',
    );
  };
  const sentence = (text: string): string => `${capital(plain(text)).replace(/\.$/, '')}.`;
  const failure = ({ message, option }: Failure): string => {
    const cause = causeOf({ message });
    const isNamed = option !== undefined && cause.startsWith(option);
    return sentence(
      isNamed
        ? `\`${option}\`${cause.slice(option.length)}`
        : cause.replace(/^cannot read .*?: /, ''),
    );
  };
  return { ...nouns, own: (text) => withNouns(text, nouns), plain, sentence, failure };
}
