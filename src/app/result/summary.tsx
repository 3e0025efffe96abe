/** How good the result is, and the ways to take it away. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { percent } from '../../base/format.js';
import { asFailure, mainDesk } from '../desk/client.js';
import { Notes } from '../parts/notice.js';
import { download } from '../state/files.js';
import { useSession } from '../state/session.js';
import { counted, numeral, PLACE, someNames } from '../words/words.js';
import { gradeText, namedPairs, type Sorted, toneOf } from './grades.js';
import { Print } from './print.js';

const MOST_BARS = 8;

function barsOf(result: Sorted): { label: string; count: number; tone: string }[] {
  const counts = new Map<number, number>();
  for (const { grade } of result.pairs) counts.set(grade, (counts.get(grade) ?? 0) + 1);
  const grades = [...counts.keys()].sort((a, b) => a - b);
  const barOf = (grade: number) => ({
    label: gradeText(result, grade).long,
    count: counts.get(grade) as number,
    tone: toneOf(grade),
  });
  const wished = grades.filter(Number.isFinite).map(barOf);
  const later = wished.splice(MOST_BARS).reduce((sum, { count }) => sum + count, 0);
  return [
    ...wished,
    { label: 'A later choice', count: later, tone: toneOf(MOST_BARS) },
    ...grades.filter((grade) => !Number.isFinite(grade)).map(barOf),
    {
      label: result.wants.some((count) => count > 1) ? 'Place missing' : 'No place',
      count: result.wanted - result.pairs.length,
      tone: 'grade-none',
    },
  ].filter(({ count }) => count > 0);
}

function Chart({ result }: { result: Sorted }): JSX.Element {
  const bars = barsOf(result);
  const share = (count: number): number => (100 * count) / result.wanted;
  const shown = (its: number): string =>
    its < 1 ? '<1' : its > 99 && its < 100 ? '>99' : String(Math.round(its));
  return (
    <table class="chart" aria-label="How many got which choice">
      <tbody>
        {bars.map(({ label, count, tone }) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            <td class="track">
              <div class={tone} style={{ width: `${share(count)}%` }} />
            </td>
            <td>{numeral(count)}</td>
            <td class="muted">{shown(share(count))}%</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Downloads({ result }: { result: Sorted }): JSX.Element {
  const { project, words, result: task } = useSession();
  const [state, setState] = useState<{ isBusy?: boolean; problem?: string }>({});
  const get = (format: 'xlsx' | 'csv' | 'json') => async (): Promise<void> => {
    setState({ isBusy: true });
    try {
      // Without the mark, Excel takes a CSV file's UTF-8 for another encoding.
      download(project.title, format, [
        format === 'csv' ? '\ufeff' : '',
        await mainDesk.call('file', [format]),
      ]);
      setState({});
    } catch (error) {
      setState({ problem: words.failure(asFailure(error)) });
    }
  };
  return (
    <>
      <div class="actions">
        <button
          type="button"
          class="primary"
          disabled={task.isBusy}
          aria-busy={state.isBusy}
          onClick={get('xlsx')}
        >
          {state.isBusy ? 'Writing…' : 'Download the workbook'}
        </button>
        <Print result={result} />
        <small>
          Also as{' '}
          <button type="button" class="link" disabled={task.isBusy} onClick={get('csv')}>
            CSV
          </button>{' '}
          or{' '}
          <button type="button" class="link" disabled={task.isBusy} onClick={get('json')}>
            JSON
          </button>
        </small>
      </div>
      {state.problem && (
        <p class="problem" role="alert">
          {state.problem}
        </p>
      )}
    </>
  );
}

export function Summary({ result }: { result: Sorted }): JSX.Element {
  const { words, change } = useSession();
  const { users, wants, pairs, wanted, gap, rolls, weights, total, drivers } = result;
  const [all, got] = [counted(users.length, words.user), numeral(pairs.length)];
  const verb = (count: number): string => (count === 1 ? 'has' : 'have');
  const headline = wants.some((count) => count !== 1)
    ? `${all} ${verb(users.length)} ${pairs.length < wanted ? `${got} of` : 'all'} the ${counted(wanted, PLACE)} that they want`
    : `${pairs.length < wanted ? `${got} of ` : wanted > 1 ? 'All ' : ''}${all} ${verb(pairs.length)} a place`;
  const closed = rolls.filter(({ isClosed }) => isClosed).map(({ title }) => title);
  const facts = [
    !weights && 'All wishes count the same, whatever their order.',
    weights && weights.name !== 'rank' && total !== null && `Their numbers add up to ${total}.`,
  ];
  const notes = [
    ...(closed.length > 0
      ? [`Cancelled, so that no minimum is missed: ${someNames(closed)}.`]
      : []),
    ...(drivers
      ? [
          `To steer the whole network, it is enough to steer these ${drivers.length}: ${someNames(drivers)}.`,
        ]
      : []),
    ...result.notes.map(words.sentence),
  ];
  return (
    <section class="card summary">
      <h2 aria-live="polite">{headline}</h2>
      <p class="muted">
        {facts.filter(Boolean).join(' ')}{' '}
        {gap === 0 && 'No assignment is better under your rules. That has been proved.'}
      </p>
      {gap > 0 && (
        <p class="problem">
          The time limit ended the search, so a result that is up to {percent(gap)} better may
          exist, and the next search may end elsewhere.{' '}
          <button
            type="button"
            class="link"
            onClick={() =>
              change({ keep: namedPairs(result) }, { done: 'This result is kept from now on.' })
            }
          >
            Keep this result
          </button>
        </p>
      )}
      <Chart result={result} />
      <Notes texts={notes} />
      <Downloads result={result} />
    </section>
  );
}
