/** Users who come first: for a place, and then for a good one. */

import { invalidOption, ZMatchError } from '../../../base/errors.js';
import { MOST_LABELS, someOf } from '../../../base/format.js';
import { LIMITS } from '../../../base/limits.js';
import { HIGHEST_FIRST } from '../../../base/option-values.js';
import type { Label } from '../../../graph/graph.js';
import { noteIf } from '../../notes.js';
import { countOf } from '../../nouns.js';
import { matchesNobody, valuesIn } from '../names.js';
import { type Aim, MISSING, NONE, type Outcome, ofLoads, type RuleMaker } from '../rule.js';

/** With a zero in front, 01.11 is rather a date. */
const DECIMAL = /^[-+]?(?!0\d+[.,])(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;

function requireNumbers(values: Label[]): void {
  const texts = values.filter((value) => typeof value === 'string');
  const words = texts.filter((value) => !DECIMAL.test(value));
  const grouped =
    texts.some((value) => /^\d{2,3}$/.test(value)) &&
    texts.find((value) => /^[1-9]\d{0,2}[.,]\d{3}$/.test(value));
  if (words.length === 0 && !grouped) return;
  const message = grouped
    ? `priority has ${grouped}, which could have decimals or thousands; write digits only`
    : `priority has words, such as ${someOf(words)}; list all from the first down with \`priorityOrder\``;
  throw new ZMatchError('bad-data', message, { option: 'priority' });
}

/** Each value's place on the scale. */
function scaleOf(values: Label[], order: readonly Label[] | undefined): (value: Label) => number {
  if (order === undefined || String(order) === HIGHEST_FIRST) {
    requireNumbers(values);
    return (value) => (order ? -1 : 1) * Number(String(value).replace(',', '.'));
  }
  const places = new Map(order.map((value, place) => [String(value), place]));
  if (places.size < order.length) throw invalidOption('priorityOrder', 'names a priority twice');
  const present = new Set(values.map(String));
  const unknown = order.filter((value) => !present.has(String(value)));
  if (unknown.length > 0) throw matchesNobody('priorityOrder', 'priority', unknown, values);
  const lacking = values.filter((value) => !places.has(String(value)));
  if (lacking.length > 0) throw invalidOption('priorityOrder', `lacks ${someOf(lacking)}`);
  return (value) => places.get(String(value)) as number;
}

/** Each user's tier, and each tier's name. Those without a priority come last. */
function tiersOf(
  values: (Label | undefined)[],
  order: readonly Label[] | undefined,
): [Uint32Array, (Label | undefined)[]] {
  const distinct = new Set(values as Label[]);
  const hasBlanks = (distinct as Set<unknown>).delete(undefined);
  if (distinct.size > LIMITS.priorities) {
    throw invalidOption(
      'priority',
      `has ${distinct.size} different values, and the limit is ${LIMITS.priorities}`,
    );
  }
  const placeOf = scaleOf([...distinct], order);
  const [names, tiers] = [[] as Label[], new Map<Label | undefined, number>()];
  for (const value of [...distinct].sort((a, b) => placeOf(a) - placeOf(b))) {
    const last = names.at(-1);
    if (last === undefined || placeOf(last) < placeOf(value)) names.push(value);
    tiers.set(value, names.length - 1);
  }
  const of = new Uint32Array(values.length);
  for (let user = 0; user < of.length; user++) of[user] = tiers.get(values[user]) ?? names.length;
  return [of, hasBlanks ? [...names, undefined] : names];
}

export const priority: RuleMaker = (given) => {
  const { problem, options, nouns } = given;
  if (options.priority === undefined) {
    if (options.priorityOrder) throw invalidOption('priorityOrder', 'needs `priority`');
    return undefined;
  }
  const values = valuesIn('priority', options.priority, given, 'user');
  const [tierOf, names] = tiersOf(values, options.priorityOrder);
  const lists = names.map((): number[] => []);
  for (let user = 0; user < tierOf.length; user++) lists[tierOf[user] as number]?.push(user);
  const tiers = lists.map((users) => new Uint32Array(users));
  const blanks = names.at(-1) === undefined ? (tiers.at(-1)?.length ?? 0) : 0;

  function rowOf({ starts, wishes }: Outcome, users: Uint32Array, tier: number): string[] {
    let [served, best] = [0, 0];
    for (const user of users) {
      const own = wishes.subarray(starts[user], starts[user + 1]);
      served += Math.sign(own.length);
      best += Number(own.some((edge) => edge !== NONE && problem.weights?.values[edge] === 1));
    }
    const first = problem.weights?.name === 'rank' ? `, ${best} with a first choice` : '';
    return [
      tier === 0 ? 'priority' : '',
      `${names[tier] ?? 'none'}: ${served} of ${users.length} served${first}`,
    ];
  }
  return {
    notes: noteIf(
      blanks,
      'no-priority',
      blanks ? `those without a priority come last: ${countOf(blanks, nouns().user)}` : '',
    ),
    shape(draft) {
      draft.tiers = tiers;
      draft.countsLoads = true;
    },
    aims(edges, draft): Aim[] {
      const [{ kinds }, { mayClose, rounds }] = [edges, draft];
      const aim = { stage: 'priority' as const, title: 'the most pairs for each priority' };
      if (mayClose || rounds > 1) {
        const cost = (edge: number): number => (kinds[edge] === MISSING ? 0 : -1);
        return tiers.slice(0, -1).map((its) => ({ ...aim, cost, users: its }));
      }
      // The users' loads in a flow are the bases of a polymatroid, so any rising costs give this order.
      const loads = { offsets: new Float64Array(tierOf), rise: false, low: 0, high: tiers.length };
      return [{ ...aim, ...ofLoads(edges, draft, loads) }];
    },
    rows(outcome) {
      const more = tiers.length - MOST_LABELS;
      return [
        ...tiers.slice(0, MOST_LABELS).map((users, tier) => rowOf(outcome, users, tier)),
        ...(more > 0 ? [['', `and ${more} more`]] : []),
      ];
    },
  };
};
