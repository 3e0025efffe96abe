/** The rules as options. Each rule's own file checks what its option says. */

import * as v from 'valibot';
import { LIMITS } from '../../base/limits.js';
import { isLabel, type Label } from '../../graph/graph.js';
import { toWeight } from '../../graph/weights.js';
import { listOf, numberThat, schemas, show, whole } from '../../input/options.js';
import { type Counts, countsOption } from '../quotas.js';

type Named = Label | null | undefined;

/** A round counts from 1. A pair without a server is passed over. */
export type GivenPair =
  | readonly [user: Label, server: Named, round?: number]
  | { readonly user: Label; readonly server: Named; readonly round?: number | null };

/** A list of pairs, or an object with each user's server or servers. */
export type GivenPairs = Iterable<GivenPair> | Readonly<Record<string, Named | readonly Label[]>>;

/** An assignment or a matching, or its `toJSON()`. */
export interface EarlierResult {
  readonly pairs: Iterable<GivenPair> | (() => Iterable<GivenPair>);
  readonly pairRounds?: ArrayLike<number>;
}

/** By label, as a map, an object or pairs; or by index, as an array for the whole side. */
export type Values =
  | ReadonlyMap<Label, Named>
  | Readonly<Record<string, Named>>
  | readonly (readonly [Label, Named])[]
  | ArrayLike<Named>;

export interface RuleOptions {
  /** The cost of a first choice, a second, and so on. It implies `prefer: 'low'`. */
  rankCosts?: readonly number[] | undefined;
  /** Each missing pair adds this to the cost, or takes it from the score. The total then decides. */
  unservedCost?: number | undefined;
  /** Users may get servers that they did not list, as few as can be. */
  fill?: boolean | undefined;
  /** Pairs that must be. They need not be wishes. */
  fixed?: GivenPairs | undefined;
  /** Pairs that must not be. */
  forbidden?: GivenPairs | undefined;
  /** Of its users, as few as can be lose their place, and then as few as can be move. */
  keep?: EarlierResult | GivenPairs | undefined;
  /** For each user. The lowest number comes first, and a user without any last. */
  priority?: Values | undefined;
  /** The priorities from the first down, if they are words; or `['highest-first']` for numbers. */
  priorityOrder?: readonly Label[] | undefined;
  /** Each server's group, such as its supervisor. */
  groups?: Values | undefined;
  /** The most users of each group's servers together, by the group's name. */
  groupQuotas?: Counts | undefined;
  /** Each server's slot, such as its hour. A user takes at most one server of each. */
  slots?: Values | undefined;
  /** Shares a shortage evenly among users who take several servers. */
  balanceUsers?: boolean | undefined;
  /** A server meets its minimum, or gets nobody. */
  close?: boolean | undefined;
  /** Each user gets a server in each round, and none twice. The quotas hold for each round. */
  rounds?: number | undefined;
  /** For each round, the quotas that differ from `quotas`. */
  roundQuotas?: readonly Counts[] | undefined;
  /** In seconds, for groups, slots, closing and rounds. The best answer so far then has a `gap`. */
  timeLimit?: number | undefined;
  /** Adds why this user did not get each better wish. */
  why?: Label | undefined;
}

const cost = numberThat('a finite number', (its) => Number.isFinite(toWeight(its)));
const label = v.custom<Label>(isLabel, ({ input }) => `must be a name, not ${show(input)}`);
/** An iterator gives its pairs only once. */
const pairs = v.optional(
  v.pipe(
    v.unwrap(countsOption),
    v.transform((given): object =>
      'next' in given && Symbol.iterator in given ? [...(given as Iterable<unknown>)] : given,
    ),
  ),
);
const flag = v.optional(schemas.flag);

export const ruleOptions = {
  rankCosts: v.optional(v.pipe(listOf(cost), v.nonEmpty('must not be empty'))),
  unservedCost: v.optional(cost),
  fill: flag,
  fixed: pairs,
  forbidden: pairs,
  keep: pairs,
  priority: countsOption,
  priorityOrder: v.optional(
    v.array(label, ({ input }) => `must be a list of names, not ${show(input)}`),
  ),
  groups: countsOption,
  groupQuotas: countsOption,
  slots: countsOption,
  balanceUsers: flag,
  close: flag,
  rounds: v.optional(whole(1, LIMITS.rounds)),
  roundQuotas: v.optional(
    v.array(v.unwrap(countsOption), ({ input }) => `must be a list, not ${show(input)}`),
  ),
  timeLimit: v.optional(numberThat('a number of seconds above 0', (seconds) => seconds > 0)),
  why: v.optional(label),
};

export type Rules = v.InferOutput<v.ObjectSchema<typeof ruleOptions, undefined>>;

const ONLY_ASK = ['timeLimit', 'why'];
const RULES = Object.keys(ruleOptions).filter((name) => !ONLY_ASK.includes(name));

/** A switch that is off is not given. */
export function firstGiven(options: object, names: readonly string[]): string | undefined {
  return names.find((name) => (Reflect.get(options, name) ?? false) !== false);
}

export function hasRules(options: { objective?: string | undefined }): boolean {
  const { objective } = options;
  return objective === 'first' || objective === 'last' || firstGiven(options, RULES) !== undefined;
}

/** Such rules go to the integer programme, which may take long. */
export function needsProgramme(options: object): boolean {
  return firstGiven(options, ['groups', 'slots', 'close', 'rounds']) !== undefined;
}
