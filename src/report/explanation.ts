/** An explanation in words. */

import { alignColumns, counted, MOST_LABELS, someOf } from '../base/format.js';
import type { Label } from '../graph/graph.js';
import type { Answer } from '../solve/answer.js';
import type { Explanation, OverloadedGroup } from '../solve/explain.js';
import { takesSeveral } from '../solve/problem.js';

const MOST_GROUPS = 10;

function describeGroup(group: OverloadedGroup, several: boolean): string[] {
  const { users, servers, places, unserved } = group;
  const these = (count: number, noun: string): string =>
    count === 1 ? `this ${noun}` : `these ${counted(count, noun)}`;
  const are = (count: number): string => (count === 1 ? 'is' : 'are');
  const verb = several ? `${are(users.length)} short of places at` : 'can only use';
  const outcome = several
    ? `${counted(unserved, 'pair')} ${are(unserved)} missing`
    : `${unserved} ${are(unserved)} left out`;
  const sentence =
    `${these(users.length, 'user')} ${verb} ${these(servers.length, 'server')}, which ` +
    `${servers.length === 1 ? 'has' : 'have'} ${counted(places, 'place')}; ${outcome}.`;
  return [
    `T${sentence.slice(1)}`,
    `  users    ${someOf(users)}`,
    `  servers  ${someOf(servers)}`,
    '',
  ];
}

export function explanationText(explanation: Explanation, answer: Answer): string[] {
  const several = takesSeveral(answer.problem);
  // With an aim beyond the size, not every largest assignment is optimal.
  const best = answer.loads ? 'largest' : 'optimal';
  const { overloaded, alwaysServed, sometimesServed, neverServed, bottlenecks } = explanation;
  const { alwaysFull, sometimesFull, neverFull } = explanation;
  const more = overloaded.length - MOST_GROUPS;
  const row = (title: string, noun: string, labels: Label[]): string[] => [
    title,
    counted(labels.length, noun) + (labels.length > 0 ? `: ${someOf(labels)}` : ''),
  ];
  const lists = [alwaysServed, sometimesServed, neverServed, alwaysFull, sometimesFull, neverFull];
  const served = several ? 'fully served' : 'served';
  return [
    ...(overloaded.length === 0 ? ['No group of users is short of places.', ''] : []),
    ...overloaded.slice(0, MOST_GROUPS).flatMap((group) => describeGroup(group, several)),
    ...(more > 0 ? [`And ${counted(more, 'more overloaded group')}.`, ''] : []),
    ...alignColumns([
      row(`${served} in every ${best} assignment`, 'user', alwaysServed),
      row(`${served} in some`, 'user', sometimesServed),
      row(`${served} in none`, 'user', neverServed),
      row(
        `one more place ${several ? 'gives one more pair' : 'serves one more user'} at`,
        'server',
        bottlenecks,
      ),
      row(`full in every ${best} assignment`, 'server', alwaysFull),
      row('full in some', 'server', sometimesFull),
      row('full in none', 'server', neverFull),
    ]),
    ...(lists.some(({ length }) => length > MOST_LABELS) ? ['', '--json lists them all.'] : []),
  ];
}
