/** Why a file was not read: an error, or a question with its answers. */

import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Offer } from '../../files/offers.js';
import type { ReadOptions } from '../../files/read-options.js';
import type { Failure } from '../desk/client.js';
import { useSession } from '../state/session.js';
import { capital, counted, ordinal, type Words } from '../words/words.js';
import { Check, Select } from './fields.js';
import { Notice } from './notice.js';

type Marks = Record<string, number | null>;

function previewOf(
  { firstUser, users, servers, partial, wordsToRank }: Offer,
  words: Words,
): string {
  const counts = `${counted(users ?? 0, words.user)} and ${counted(servers ?? 0, words.server)}`;
  const example = firstUser?.replace(/: no server$/, ': no wish');
  return [
    users !== null && `Gives ${counts}${partial ? ' in the first rows' : ''}.`,
    example && wordsToRank.length === 0 && `For example, ${example}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** A rank for each word. One that has none yet is left out of `marks`. */
export function MarkFields({
  all,
  marks,
  set,
}: {
  all: string[];
  marks: Marks;
  set(marks: Marks): void;
}): JSX.Element {
  const ranks = Array.from({ length: Math.max(3, all.length) }, (_, place) => place + 1);
  const choices = [
    [undefined, 'Choose…'],
    ...ranks.map((rank) => [rank, rank === 1 ? '1st (the best)' : ordinal(rank)] as const),
    [null, 'not wished for'],
  ] as const;
  return (
    <div class="grid">
      {all.map((word) => (
        <Select<number | null | undefined>
          key={word}
          label={word === '' ? 'An empty cell' : `“${word}”`}
          choices={choices}
          value={Object.hasOwn(marks, word) ? marks[word] : undefined}
          set={(rank) => rank !== undefined && set({ ...marks, [word]: rank })}
        />
      ))}
    </div>
  );
}

export function Question({
  failure,
  answer,
}: {
  failure: Failure;
  answer(options: ReadOptions): void;
}): JSX.Element {
  const [{ words }, group, { offers }] = [useSession(), useId(), failure];
  const [[chosen, setChosen], [marks, setMarks]] = [useState<Offer>(), useState<Marks>({})];
  if (offers.length === 0) {
    return (
      <Notice tone="error" title="The file cannot be read like this">
        <p>{words.failure(failure)}</p>
      </Notice>
    );
  }
  const offer = offers.find((its) => its === chosen || offers.length === 1);
  const unranked = offer?.wordsToRank ?? [];
  const use = ({ options }: Offer): void => {
    const ranked = Object.fromEntries(unranked.map((word) => [word, marks[word] ?? null]));
    answer(
      unranked.length > 0
        ? { ...options, marks: { ...(options.marks as Marks), ...ranked } }
        : options,
    );
  };
  return (
    <Notice tone="info" title="A question about your file">
      <fieldset>
        <legend>
          {words.failure({ ...failure, message: failure.message.replace(/: line 1: /, ': ') })}{' '}
          {offers.length > 1 ? 'Which is meant?' : 'Is this meant?'}
        </legend>
        {offers.map((its) => (
          <Check
            key={its.flags}
            group={group}
            label={
              its.wordsToRank.length > 0
                ? 'I will say what each word means'
                : capital(words.plain(its.meaning))
            }
            hint={previewOf(its, words)}
            value={its === offer}
            set={() => setChosen(its)}
          />
        ))}
      </fieldset>
      {unranked.length > 0 && <MarkFields all={unranked} marks={marks} set={setMarks} />}
      <button
        type="button"
        class="primary"
        disabled={!offer || !unranked.every((word) => Object.hasOwn(marks, word))}
        onClick={() => offer && use(offer)}
      >
        Read it this way
      </button>
    </Notice>
  );
}
