/** The first step: the file as it was understood. */

import type { JSX } from 'preact';
import type { Wishes } from '../desk/wishes.js';
import { Select } from '../parts/fields.js';
import { Notes, Working } from '../parts/notice.js';
import { Question } from '../parts/question.js';
import { wishesOf } from '../result/grades.js';
import { useSession } from '../state/session.js';
import { LABELS } from '../words/settings.js';
import { counted, numeral, someNames } from '../words/words.js';
import { ReadingField, Settings } from './settings.js';
import { CellTable } from './table.js';

const [EXAMPLES, MOST_WISHES] = [3, 8];

function Understood({ wishes }: { wishes: Wishes }): JSX.Element {
  const { words } = useSession();
  const { users, servers, offsets, notes } = wishes;
  const idle = users.filter((_, user) => offsets[user] === offsets[user + 1]);
  const onIdle = idle.length > 0 ? [`Without any wish: ${someNames(idle)}.`] : [];
  return (
    <section class="card">
      <h2>
        {counted(users.length, words.user)} and {counted(servers.length, words.server)}
      </h2>
      <p class="muted">The first ones are understood like this. Is that what they meant?</p>
      <dl class="examples">
        {users.slice(0, EXAMPLES).map((name, user) => {
          const own = wishesOf(wishes, user);
          return (
            <div key={user}>
              <dt>{name}</dt>
              <dd>
                {own.slice(0, MOST_WISHES).map(({ server, badge }) => (
                  <span key={server} class="chip">
                    {badge && <b>{badge}</b>} {servers[server]}
                  </span>
                ))}
                {own.length > MOST_WISHES && `and ${numeral(own.length - MOST_WISHES)} more`}
                {own.length === 0 && 'No wish'}
              </dd>
            </div>
          );
        })}
      </dl>
      <Notes texts={[...notes.map(words.sentence), ...onIdle]} />
    </section>
  );
}

function foundRanking(wishes: Wishes | undefined): string {
  if (wishes === undefined) return 'As found';
  const { weights } = wishes;
  if (weights === undefined) return 'As found: all count the same';
  return weights.name === 'score'
    ? 'As found: highest is best'
    : 'As found: first or lowest is best';
}

export function WishesStep(): JSX.Element {
  const { project, wishes, cells, change } = useSession();
  const known = wishes.value ?? (wishes.isBusy && cells.value ? wishes.earlier : undefined);
  const { sheets = [], sheet } = cells.value ?? {};
  const hasColumns = known?.reading.columns.length !== 0 && (cells.value?.lines.length ?? 0) > 0;
  return (
    <>
      <Working task={wishes}>Reading the wishes</Working>
      {wishes.failure && (
        <Question
          failure={wishes.failure}
          answer={(reading) => change({ reading: { ...reading } })}
        />
      )}
      {known && <Understood wishes={known} />}
      <section class="card">
        <h2 class="file">From {project.wishes.name}</h2>
        {hasColumns && (
          <p class="muted">
            Each menu says what its column is for. Change any that is wrong, and untick a row to
            leave it out.
          </p>
        )}
        <div class="grid">
          {sheets.length > 1 && (
            <Select
              label={LABELS.sheet}
              choices={sheets.map((its) => [its, its])}
              value={sheet}
              set={(its) => change({ reading: { sheet: its }, columns: {} })}
            />
          )}
          <ReadingField
            name="prefer"
            found={foundRanking(project.reading.prefer ? undefined : known)}
          />
        </div>
        {cells.value && hasColumns && <CellTable cells={cells.value} />}
      </section>
      <Settings />
    </>
  );
}
