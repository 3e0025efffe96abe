/** In a terminal, a file that can mean several things is a question. In a script, it is an error. */

import { createInterface, type Interface } from 'node:readline';
import { shellWord } from '../../base/command.js';
import { ZMatchError } from '../../base/errors.js';
import { printable } from '../../base/format.js';
import type { AmbiguousFileError } from '../../files/ambiguous-file.js';
import { type Offer, withOptions } from '../../files/offers.js';
import { say } from '../output.js';

const INTERRUPTED = 130;

class Dialogue {
  readonly #terminal: Interface = createInterface({ input: process.stdin, output: process.stderr });
  /** It keeps the lines that are typed ahead. */
  readonly #lines: AsyncIterator<string> = this.#terminal[Symbol.asyncIterator]();

  constructor() {
    this.#terminal.on('SIGINT', () => {
      this.close();
      say('');
      process.exit(INTERRUPTED);
    });
  }

  /** Asks until `parse` gives a value. */
  async ask<T>(prompt: string, parse: (line: string) => T | undefined): Promise<T> {
    for (;;) {
      this.#terminal.setPrompt(printable(prompt));
      this.#terminal.prompt();
      const line = await this.#lines.next();
      if (line.done || line.value.trim() === 'q')
        throw new ZMatchError('bad-data', 'no reading was chosen');
      const value = parse(line.value.trim());
      if (value !== undefined) return value;
    }
  }

  close(): void {
    this.#terminal.close();
  }
}

/** The offer with a rank, or none, for each of its words. */
async function withRanks(offer: Offer, dialogue: Dialogue): Promise<Offer> {
  const ranks: [string, number | null][] = [];
  for (const word of offer.wordsToRank) {
    const prompt = `The rank of "${word}" (1 is the best, and - is no pair): `;
    const parse = (line: string): number | null | undefined =>
      line === '-' ? null : /^-?\d+(\.\d+)?$/.test(line) ? Number(line) : undefined;
    ranks.push([word, await dialogue.ask(prompt, parse)]);
  }
  if (ranks.length === 0) return offer;
  const marks = ranks.map(([word, rank]) => `${word.replace(/\s+/g, ' ')}=${rank ?? ''}`).join(',');
  // The words to rank are always the last flag.
  const flags = `${offer.flags.slice(0, offer.flags.lastIndexOf('--marks'))}--marks ${shellWord(marks)}`;
  return {
    ...offer,
    flags,
    options: withOptions(offer.options, { marks: Object.fromEntries(ranks) }),
  };
}

async function choose({ message, offers }: AmbiguousFileError): Promise<Offer> {
  // The message has a line for each offer, with its flags before its meaning.
  const [question = '', ...lines] = message.split(/\n(?= {2}--)/);
  say(
    question
      .replace(/^cannot read /, '')
      .replace(/ (If this fits, add it|Add the one that fits):$/, ''),
  );
  for (const [index, offer] of offers.entries()) {
    say(`  ${index + 1}) ${lines[index]?.slice(offer.flags.length + 2).replace(/^ +# /, '')}`);
  }
  const dialogue = new Dialogue();
  try {
    const prompt = `Which is meant? (${offers.length > 1 ? `1 to ${offers.length}` : '1'}, or q for none): `;
    return await withRanks(
      await dialogue.ask(prompt, (line) => offers[Number(line) - 1]),
      dialogue,
    );
  } finally {
    dialogue.close();
  }
}

/** `undefined` if there is nobody to ask. */
export async function ask(question: AmbiguousFileError): Promise<Offer | undefined> {
  const isTerminal = [process.stdin, process.stdout, process.stderr].every(({ isTTY }) => isTTY);
  if (!isTerminal || process.env.CI) return undefined;
  const offer = await choose(question);
  say(`To skip this question next time, add: ${offer.flags}`);
  return offer;
}
