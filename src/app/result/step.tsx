/** The last step: the result, or what still stands in its way. */

import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Result } from '../desk/result.js';
import { Notice, Working } from '../parts/notice.js';
import type { Catalogue } from '../state/catalogue.js';
import type { Step } from '../state/history.js';
import { useSession } from '../state/session.js';
import { someNames } from '../words/words.js';
import { Gains } from './gains.js';
import { sorted } from './grades.js';
import { Lists } from './lists.js';
import { Moves } from './moves.js';
import { Person } from './person.js';
import { Summary } from './summary.js';

function GoTo({ step }: { step: Step }): JSX.Element {
  const { open } = useSession();
  return (
    <button type="button" onClick={() => open(step)}>
      Go to the {step}
    </button>
  );
}

function Obstacles({ withoutPlaces, gone, strays }: Catalogue): JSX.Element {
  const { result, words, change } = useSession();
  const { failure } = result;
  const namesOf = (entries: { name: string }[]): string =>
    someNames(entries.map(({ name }) => name));
  return (
    <>
      {withoutPlaces.length > 0 ? (
        <Notice tone="warning" title="Some numbers of places are missing">
          <p>How many fit into {namesOf(withoutPlaces)}?</p>
          <GoTo step="places" />
        </Notice>
      ) : (
        strays.length > 0 && (
          <Notice tone="warning" title="Some names may be misspelt">
            <p>
              {words.own('Each of these counts as a server of its own:')} {namesOf(strays)}.
            </p>
            <GoTo step="places" />
          </Notice>
        )
      )}
      {gone.names.length > 0 && (
        <Notice tone="warning" title="Some rules have unknown names">
          <p>
            The wishes and places do not have {someNames(gone.names)}.{' '}
            {words.own('A user without any wish still needs a row in the wishes.')}
          </p>
          <div class="actions">
            <button
              type="button"
              class="primary"
              onClick={() => change(gone.rest, { done: 'Those rules are removed.' })}
            >
              Remove those rules
            </button>
            <GoTo step="rules" />
          </div>
        </Notice>
      )}
      {failure && (
        <Notice tone="error" title="There is no result like this">
          <p>{words.failure(failure)}</p>
          {failure.code === 'unmet-minimums' && (
            <p>
              {words.own(
                'Lower a minimum; or, in the rules, let a server be cancelled, or place users where they did not wish.',
              )}
            </p>
          )}
          <div class="actions">
            <GoTo step="places" />
            <GoTo step="rules" />
          </div>
        </Notice>
      )}
    </>
  );
}

export function ResultStep(): JSX.Element {
  const { result, catalogue } = useSession();
  const [person, setPerson] = useState<string>();
  // After a change made here, the last result stays until the next is there, so nothing jumps.
  const seen = useRef<Result[]>([]);
  const { value, isBusy } = result;
  if (value && value !== seen.current[0]) seen.current = [value, ...seen.current.slice(0, 1)];
  const [latest, before] = value || isBusy ? seen.current : [];
  const shown = useMemo(() => latest && sorted(latest), [latest]);
  return (
    <>
      <Obstacles {...(catalogue as Catalogue)} />
      <Working task={result}>Looking for the best assignment</Working>
      {shown && (
        <div class={isBusy ? 'result outdated' : 'result'}>
          <Summary result={shown} />
          <Moves result={shown} before={before} choose={setPerson} />
          <Lists result={shown} choose={setPerson} />
          <Gains result={shown} />
          {person !== undefined && shown.users.includes(person) && (
            <Person key={person} result={shown} name={person} close={() => setPerson(undefined)} />
          )}
        </div>
      )}
    </>
  );
}
