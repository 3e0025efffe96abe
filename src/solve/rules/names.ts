/** From the names in a rule to the graph's users and servers. */

import { invalidOption, ZMatchError } from '../../base/errors.js';
import { shownLabel, someOf } from '../../base/format.js';
import { type Graph, isLabel, type Label, storageOf } from '../../graph/graph.js';
import { requireHeap } from '../../host/memory.js';
import { isMap, isTypedArray } from '../../host/value-types.js';
import { isPlainObject, show } from '../../input/options.js';
import { labelsOf, nearMisses, type Side } from '../near-misses.js';
import { withoutPeriod } from '../quotas.js';
import { ANY_ROUND, type Clause, type Given, NONE, type Pair } from './rule.js';

/** Each gives a label's index, or `NONE`. A number and its text name each other, if only one is there. */
export type Names = Record<Side, (label: Label) => number>;

const HEAP_BYTES_PER_LABEL = 96;

function finderOf(count: number, labelOf: (index: number) => Label): (label: Label) => number {
  let indices: Map<Label, number> | undefined;
  return (label) => {
    const isIndex = Number.isInteger(label) && (label as number) >= 0 && (label as number) < count;
    if (isIndex && labelOf(label as number) === label) return label as number;
    if (indices === undefined) {
      requireHeap('the names', HEAP_BYTES_PER_LABEL * count);
      indices = new Map();
      for (let index = 0; index < count; index++) indices.set(labelOf(index), index);
    }
    const found = indices.get(label);
    if (found !== undefined) return found;
    const other = typeof label === 'number' ? String(label) : Number(label);
    return (String(other) === String(label) ? indices.get(other) : undefined) ?? NONE;
  };
}

export function namesIn({ users, servers, userLabel, serverLabel }: Graph): Names {
  return { user: finderOf(users, userLabel), server: finderOf(servers, serverLabel) };
}

/** `known` are the names that there are. */
export function matchesNobody(
  option: string,
  what: string,
  unknown: Iterable<Label>,
  known: readonly Label[],
): ZMatchError {
  const labels = [...new Set(unknown)];
  const near = nearMisses(known, labels) || `; the names start with ${someOf(known.slice(0, 3))}`;
  const message = `${option} names ${someOf(labels)}, and there is no such ${what}${known.length > 0 ? near : ''}`;
  return new ZMatchError('bad-data', message, { option });
}

export function refuseUnknown(option: string, graph: Graph, side: Side, unknown: Label[]): void {
  if (unknown.length > 0) throw matchesNobody(option, side, unknown, labelsOf(graph, side));
}

/** Visits each pair of a list or an object. A user without a server gets `null`. */
export function forEachPair(
  option: string,
  given: object,
  visit: (user: Label, server: Label | null, round: unknown) => void,
): void {
  const isList = Symbol.iterator in given;
  if (!isList && !isPlainObject(given)) {
    throw invalidOption(option, `must be a list of pairs, not ${show(given)}`);
  }
  for (const item of isList ? (given as Iterable<unknown>) : Object.entries(given)) {
    const fields = (item ?? {}) as Record<string | number, unknown>;
    const isRow = Array.isArray(item);
    const user = isRow ? fields[0] : fields.user;
    const servers = isRow ? fields[1] : fields.server;
    const round = isRow ? fields[2] : fields.round;
    if (isLabel(user) && (isLabel(servers) || servers === null || servers === undefined)) {
      visit(user, servers ?? null, round);
    } else if (isLabel(user) && Array.isArray(servers) && servers.every(isLabel)) {
      for (const server of servers) visit(user, server, round);
    } else {
      throw invalidOption(option, `must hold [user, server] pairs, not ${show(item)}`);
    }
  }
}

/** From 0. */
export function roundOf(option: string, round: unknown, rounds: number | undefined): number {
  if (round === undefined || round === null) return ANY_ROUND;
  if (rounds === undefined) throw invalidOption(option, 'names rounds, and so needs `rounds`');
  const number = Number.isInteger(round) ? (round as number) : 0;
  if (number >= 1 && number <= rounds) return number - 1;
  throw invalidOption(
    option,
    `names the round ${show(round)}, and there are rounds 1 to ${rounds}`,
  );
}

/** A server among the `idle` ones has a quota and no edge, so that its pairs are passed over. */
export function pairsIn(
  option: string,
  given: object,
  { graph, names, rounds }: { graph: Graph; names: Names; rounds: number | undefined },
  idle: readonly Label[] = [],
): Pair[] {
  const [pairs, users, servers]: [Pair[], Label[], Label[]] = [[], [], []];
  const passed = new Set(idle.map(String));
  forEachPair(option, given, (userLabel, serverLabel, round) => {
    const user = names.user(userLabel);
    if (user === NONE) users.push(userLabel);
    if (serverLabel === null) return;
    const server = names.server(serverLabel);
    if (server !== NONE) pairs.push({ user, server, round: roundOf(option, round, rounds) });
    else if (!passed.has(String(serverLabel))) servers.push(serverLabel);
  });
  refuseUnknown(option, graph, 'user', users);
  refuseUnknown(option, graph, 'server', servers);
  return pairs;
}

/** Such as "Ada and Chess in round 2", around the `link`. */
export function pairText({ userLabel, serverLabel }: Graph, pair: Pair, link: string): string {
  const round = pair.round === ANY_ROUND ? '' : ` in round ${pair.round + 1}`;
  return `${shownLabel(userLabel(pair.user))} ${link} ${shownLabel(serverLabel(pair.server))}${round}`;
}

export function pairClause(option: 'fixed' | 'forbidden', graph: Graph, pair: Pair): Clause {
  return {
    option,
    text: () => pairText(graph, pair, option === 'fixed' ? 'is fixed to' : 'must not get'),
    lift: (draft) => draft[option].delete(pair),
  };
}

/** Each node's value. With `per`, that of "Judo" holds for "Judo mon" too. */
export function valuesIn(
  option: string,
  given: object,
  { problem: { graph }, names }: Given,
  side: Side,
  idle: readonly Label[] = [],
): (Label | undefined)[] {
  const [count, labelOf] =
    side === 'user' ? [graph.users, graph.userLabel] : [graph.servers, graph.serverLabel];
  const checked = (value: unknown): Label | undefined => {
    if (value === undefined || value === null || value === '') return undefined;
    if (isLabel(value)) return value;
    throw invalidOption(option, `must give each ${side} a number or a text, not ${show(value)}`);
  };
  const values: (Label | undefined)[] = new Array(count);
  if (
    isTypedArray(given) ||
    (Array.isArray(given) && given.length > 0 && !Array.isArray(given[0]))
  ) {
    if (given.length !== count) {
      throw invalidOption(option, `has ${given.length} values for ${count} ${side}s`);
    }
    for (let node = 0; node < count; node++) values[node] = checked(given[node]);
    return values;
  }
  const isPlain = isPlainObject(given);
  if (!(isPlain || isMap(given) || Array.isArray(given))) {
    throw invalidOption(option, `must be a map, an object or an array, not ${show(given)}`);
  }
  const { periods = [] } = storageOf(graph);
  const others = new Map<string, Label | undefined>();
  for (const entry of isPlain ? Object.entries(given) : (given as Iterable<unknown>)) {
    const [label, value] = Array.isArray(entry) ? entry : [];
    if (!isLabel(label)) {
      throw invalidOption(option, `must hold [${side}, value] pairs, not ${show(entry)}`);
    }
    const [node, its] = [names[side](label), checked(value)];
    if (node === NONE) others.set(String(label), its);
    else if ((values[node] ?? its) === (its ?? values[node])) values[node] ??= its;
    else {
      const message = `${option} gives ${shownLabel(label)} two values, ${show(values[node])} and ${show(its)}`;
      throw new ZMatchError('bad-data', message, { option });
    }
  }
  const unknown = new Set(others.keys());
  for (let node = 0; periods.length > 0 && node < count; node++) {
    const shared = withoutPeriod(String(labelOf(node)), periods);
    values[node] ??= others.get(shared);
    unknown.delete(shared);
  }
  for (const label of idle) unknown.delete(String(label));
  refuseUnknown(option, graph, side, [...unknown]);
  return values;
}

/** Numbers the different values. A node without any gets `NONE`. */
export function classesOf(values: readonly (Label | undefined)[]): [Int32Array, string[]] {
  const numbers = new Map<string, number>();
  const of = Int32Array.from(values, (value) => {
    if (value === undefined) return NONE;
    if (!numbers.has(String(value))) numbers.set(String(value), numbers.size);
    return numbers.get(String(value)) as number;
  });
  return [of, [...numbers.keys()]];
}

/** With `per`, the value that ends a label; otherwise ''. */
export function periodOf(graph: Graph, label: Label): string {
  const { periods } = storageOf(graph);
  return periods?.length ? String(label).slice(withoutPeriod(String(label), periods).length) : '';
}
