/** The third step. The usual rules come first, and the rare ones are folded away. */

import type { JSX } from 'preact';
import type { Objective } from '../../base/option-values.js';
import { Check, CountField } from '../parts/fields.js';
import { useSession } from '../state/session.js';
import { LABELS } from '../words/settings.js';
import { Pairs } from './pairs.js';
import { Priority } from './priority.js';
import { Rare } from './rare.js';
import { useRules } from './use-rules.js';

const OBJECTIVES: [Objective, label: string, hint: string][] = [
  ['sum', 'The best overall', 'Two second choices are better than a first and a fourth.'],
  [
    'first',
    'The most first choices',
    'Then the most second choices, and so on. A few may get a late choice for it.',
  ],
  ['last', 'The fewest last choices', 'Then the fewest of the last but one, and so on.'],
  [
    'worst',
    'Spare the unluckiest',
    'The worst choice that anyone gets is as good as can be. Then the best overall.',
  ],
];

export function RulesStep(): JSX.Element {
  const [{ project, wishes, words }, { number, flag, set }] = [useSession(), useRules()];
  const { objective = 'sum', rounds } = project.rules;
  return (
    <>
      <p class="lead">
        {words.own(
          'You can leave all this as it is. Then as many users as possible get a place, with the best wishes overall, and a draw decides between equals.',
        )}
      </p>
      <section class="card">
        <h2>Who gets a place</h2>
        <CountField {...number('perUser')} least={1} placeholder={String(rounds ?? 1)} />
        <Check
          {...flag('fill')}
          hint={words.own(
            'Whoever would be left out goes to a server with room. That happens to as few as possible.',
          )}
        />
        <Check {...flag('close')} hint="Otherwise every minimum must be reached." />
        <Check {...flag('balance')} hint="Only among results that are otherwise equally good." />
      </section>
      {(wishes.value?.weights || objective !== 'sum') && (
        <section class="card">
          <fieldset>
            <legend>
              <h2>{LABELS.objective}</h2>
            </legend>
            {OBJECTIVES.map(([name, label, hint]) => (
              <Check
                key={name}
                group="objective"
                {...{ label, hint }}
                value={objective === name}
                set={() => set({ objective: name === 'sum' ? undefined : name })}
              />
            ))}
          </fieldset>
        </section>
      )}
      <Priority />
      <Pairs rule="fixed" />
      <Pairs rule="forbidden" />
      <Rare />
    </>
  );
}
