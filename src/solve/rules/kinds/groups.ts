/** A limit on several servers together, such as all projects of one supervisor. */

import { invalidOption } from '../../../base/errors.js';
import { counted, someOf } from '../../../base/format.js';
import { LIMITS } from '../../../base/limits.js';
import { minimumsIn } from '../../minimums.js';
import { noteIf } from '../../notes.js';
import { countOf } from '../../nouns.js';
import { toMap } from '../../quotas.js';
import { classesOf, matchesNobody, periodOf, valuesIn } from '../names.js';
import { type Clause, NONE, type Outcome, type RuleMaker } from '../rule.js';

function byText(given: object | undefined): Map<string, number> {
  const counts = toMap('groupQuotas', 'group', given ?? []);
  return new Map(Array.from(counts, ([name, count]) => [String(name), count]));
}

/** Also those of servers that nobody has listed. */
function namesIn(given: object): string[] {
  const entries =
    Symbol.iterator in given ? [...(given as Iterable<unknown>)] : Object.entries(given);
  return entries.map((entry) => String(Array.isArray(entry) ? entry[1] : entry));
}

export const groups: RuleMaker = (given) => {
  const [{ graph, places }, { options, nouns }] = [given.problem, given];
  const { groups: byServer, groupQuotas, rounds = 1 } = options;
  if (byServer === undefined && groupQuotas === undefined) return undefined;
  if (byServer === undefined) throw invalidOption('groupQuotas', 'needs `groups`');
  if (groupQuotas === undefined) throw invalidOption('groups', 'needs `groupQuotas`');
  const nameOf = valuesIn('groups', byServer, given, 'server', places.unknown);
  const [quotas, minimums] = [byText(groupQuotas), byText(minimumsIn(groupQuotas))];
  const known = new Set(namesIn(byServer));
  const unknown = [...quotas.keys(), ...minimums.keys()].filter((name) => !known.has(name));
  if (unknown.length > 0) throw matchesNobody('groupQuotas', 'group', unknown, [...known]);

  // Like a server's quota, a group's holds for each round, and for each value of `per`.
  const all = Array.from({ length: graph.servers * rounds }, (_, sitting) => {
    const server = Math.floor(sitting / rounds);
    const round = rounds > 1 ? ` in round ${(sitting % rounds) + 1}` : '';
    const when = periodOf(graph, graph.serverLabel(server)) + round;
    return nameOf[server] === undefined
      ? undefined
      : JSON.stringify([String(nameOf[server]), when]);
  });
  const [of, texts] = classesOf(all);
  const keys = texts.map((text) => JSON.parse(text) as [name: string, when: string]);
  const titles = keys.map(([name, when]) => name + when);
  const most = Uint32Array.from(keys, ([name]) => quotas.get(name) ?? LIMITS.z);
  const least = Uint32Array.from(keys, ([name]) => minimums.get(name) ?? 0);
  const unlimited = [...new Set(keys.map(([name]) => name))].filter((name) => !quotas.has(name));

  function loadsIn({ loads }: Outcome): Uint32Array {
    const sums = new Uint32Array(keys.length);
    of.forEach((group, sitting) => {
      if (group !== NONE) sums[group] = (sums[group] as number) + (loads[sitting] as number);
    });
    return sums;
  }
  const clause = (group: number, bound: 'least' | 'most'): Clause => ({
    option: 'groups',
    text: () =>
      bound === 'most'
        ? `the group ${titles[group]} has ${counted(most[group] as number, 'place')}`
        : `the group ${titles[group]} needs ${countOf(least[group] as number, nouns().user)}`,
    lift: (draft) => draft.groups?.[bound].fill(bound === 'most' ? LIMITS.z : 0, group, group + 1),
  });
  return {
    notes: noteIf(
      unlimited.length,
      'no-quota',
      `these groups have no quota, and so no limit: ${someOf(unlimited)}`,
    ),
    shape(draft) {
      draft.groups = { of, least: least.slice(), most: most.slice() };
    },
    clauses: () =>
      keys.flatMap((_, group) => [
        clause(group, 'most'),
        ...(least[group] ? [clause(group, 'least')] : []),
      ]),
    holds: (outcome) =>
      loadsIn(outcome).every(
        (load, group) => load >= (least[group] as number) && load <= (most[group] as number),
      ),
    rows(outcome) {
      const loads = loadsIn(outcome);
      const full = titles.filter((_, group) => loads[group] === most[group]);
      return [
        [
          'groups',
          `${full.length} of ${keys.length} full${full.length > 0 ? `: ${someOf(full)}` : ''}`,
        ],
      ];
    },
  };
};
