/** An explanation in words. */

import { alignColumns, counted, MOST_LABELS, someOf } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import type { Label } from '../graph/graph.js';
import type { Answer } from '../solve/answer.js';
import type { Explanation, OverloadedGroup } from '../solve/explain.js';
import { countOf, type Noun, type Nouns, nounsOf } from '../solve/nouns.js';
import { takesSeveral } from '../solve/problem.js';
import type { SeatGain } from '../solve/reasons/among-best.js';

const MOST_GROUPS = 10;

function describeGroup(
  group: OverloadedGroup,
  several: boolean,
  { user, server }: Nouns,
): string[] {
  const { users, servers, places, unserved } = group;
  const these = (count: number, noun: Noun): string =>
    count === 1 ? `this ${noun.one}` : `these ${countOf(count, noun)}`;
  const are = (count: number): string => (count === 1 ? 'is' : 'are');
  const verb = several ? `${are(users.length)} short of places at` : 'can only use';
  const outcome = several
    ? `${counted(unserved, 'pair')} ${are(unserved)} missing`
    : `${unserved} ${are(unserved)} left out`;
  const sentence =
    `${these(users.length, user)} ${verb} ${these(servers.length, server)}, which ` +
    `${servers.length === 1 ? 'has' : 'have'} ${counted(places, 'place')}; ${outcome}.`;
  const lists = alignColumns([
    [user.many, someOf(users)],
    [server.many, someOf(servers)],
  ]);
  return [`T${sentence.slice(1)}`, ...lists.map((line) => `  ${line}`), ''];
}

/** The servers that gain alike share a row; the largest gain comes first. */
function gainLines(gains: readonly SeatGain[], { server }: Nouns): string[] {
  const worth = ({ cost, score }: SeatGain): number => score ?? -(cost ?? 0);
  const textOf = ({ pairs, filled = 0, cost, score }: SeatGain): string => {
    const change = (name: string, by: number | null | undefined): string[] =>
      by ? [`${name} ${by > 0 ? '+' : '−'}${Number(Math.abs(by).toPrecision(10))}`] : [];
    return [
      change('pairs', pairs),
      change('filled', filled),
      change('cost', cost),
      change('score', score),
    ]
      .flat()
      .join(', ');
  };
  const sorted = gains.toSorted(
    (a, b) =>
      (b.pairs ?? 0) - (a.pairs ?? 0) || (a.filled ?? 0) - (b.filled ?? 0) || worth(b) - worth(a),
  );
  const groups = groupBy(sorted, textOf).map(
    (alike) => [textOf(alike[0] as SeatGain), alike] as const,
  );
  const rows = groups
    .filter(([text]) => text)
    .map(([text, alike]) => [`  ${text}`, someOf(alike.map((its) => its.server))]);
  const isUntold = gains.some(({ cost, score }) => cost === null || score === null);
  if (isUntold)
    return ['With --objective worst, only a new solve tells how a place changes the total.'];
  if (rows.length === 0) return [`One more place would gain nothing at any ${server.one}.`];
  const more = rows.length - MOST_GROUPS;
  return [
    'One more place would change this:',
    ...alignColumns(rows.slice(0, MOST_GROUPS)),
    ...(more > 0 ? [`  and ${more} more`] : []),
  ];
}

export function explanationText(
  explanation: Explanation,
  gains: readonly SeatGain[],
  answer: Answer,
): string[] {
  const [several, nouns] = [takesSeveral(answer.problem), nounsOf(answer.problem)];
  const { user, server } = nouns;
  const best = answer.loads ? 'best' : 'optimal';
  const { overloaded, alwaysServed, sometimesServed, neverServed, bottlenecks } = explanation;
  const { alwaysFull, sometimesFull, neverFull } = explanation;
  const more = overloaded.length - MOST_GROUPS;
  const row = (title: string, noun: Noun, labels: Label[]): string[] => [
    title,
    countOf(labels.length, noun) + (labels.length > 0 ? `: ${someOf(labels)}` : ''),
  ];
  const lists = [alwaysServed, sometimesServed, neverServed, alwaysFull, sometimesFull, neverFull];
  const served = several ? 'fully served' : 'served';
  return [
    ...(answer.ruled ? ['By the wishes and the places alone:'] : []),
    ...(overloaded.length === 0 ? [`No group of ${user.many} is short of places.`, ''] : []),
    ...overloaded.slice(0, MOST_GROUPS).flatMap((group) => describeGroup(group, several, nouns)),
    ...(more > 0 ? [`And ${counted(more, 'more overloaded group')}.`, ''] : []),
    ...alignColumns([
      row(`${served} in every ${best} assignment`, user, alwaysServed),
      row(`${served} in some`, user, sometimesServed),
      row(`${served} in none`, user, neverServed),
      row(
        `one more place ${several ? 'gives one more pair' : `serves one more ${user.one}`} at`,
        server,
        bottlenecks,
      ),
      row(`full in every ${best} assignment`, server, alwaysFull),
      row('full in some', server, sometimesFull),
      row('full in none', server, neverFull),
    ]),
    ...(answer.weighed || answer.ruled ? ['', ...gainLines(gains, nouns)] : []),
    ...(lists.some(({ length }) => length > MOST_LABELS) ? ['', '--json lists them all.'] : []),
  ];
}
