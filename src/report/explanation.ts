/** An explanation in words. */

import { alignColumns } from '../base/format.js';
import type { Explanation, OverloadedGroup } from '../graph/explain.js';
import type { Label } from '../graph/graph.js';

const MOST_GROUPS = 10;
const MOST_LABELS = 8;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few, and how many more there are. */
export function someOf(labels: readonly Label[]): string {
  const shown = labels.slice(0, MOST_LABELS).map((label) => {
    const text = String(label);
    return /^\s|[,"]|\s$/.test(text) ? `"${text}"` : text;
  });
  const more = labels.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function describeGroup({ users, servers, places, unserved }: OverloadedGroup): string[] {
  const these = (count: number, noun: string): string =>
    count === 1 ? `this ${noun}` : `these ${counted(count, noun)}`;
  const sentence =
    `${these(users.length, 'user')} can only use ${these(servers.length, 'server')}, which ` +
    `${servers.length === 1 ? 'has' : 'have'} ${counted(places, 'place')}; ` +
    `${unserved} ${unserved === 1 ? 'is' : 'are'} left out.`;
  return [
    `T${sentence.slice(1)}`,
    `  users    ${someOf(users)}`,
    `  servers  ${someOf(servers)}`,
    '',
  ];
}

export function explanationText(explanation: Explanation): string[] {
  const { overloaded, alwaysServed, sometimesServed, neverServed, bottlenecks } = explanation;
  const more = overloaded.length - MOST_GROUPS;
  const row = (title: string, noun: string, labels: Label[]): string[] => [
    title,
    counted(labels.length, noun) + (labels.length > 0 ? `: ${someOf(labels)}` : ''),
  ];
  const lists = [alwaysServed, sometimesServed, neverServed, bottlenecks];
  return [
    ...(overloaded.length === 0 ? ['No group of users is short of places.', ''] : []),
    ...overloaded.slice(0, MOST_GROUPS).flatMap(describeGroup),
    ...(more > 0 ? [`And ${counted(more, 'more overloaded group')}.`, ''] : []),
    ...alignColumns([
      row('served in every optimal assignment', 'user', alwaysServed),
      row('served in some', 'user', sometimesServed),
      row('served in none', 'user', neverServed),
      row('one more place serves one more user at', 'server', bottlenecks),
    ]),
    ...(lists.some(({ length }) => length > MOST_LABELS) ? ['', '--json lists them all.'] : []),
  ];
}
