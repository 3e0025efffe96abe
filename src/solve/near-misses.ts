/** Names in the quotas or in a rule that nearly name a server or a user. */

import { distance } from 'fastest-levenshtein';
import { ZMatchError } from '../base/errors.js';
import { MOST_LABELS, shownLabel, someOf } from '../base/format.js';
import type { Graph, Label } from '../graph/graph.js';
import { type Note, noteIf } from './notes.js';
import type { Problem } from './problem.js';

export type Side = 'server' | 'user';

/** More labels than these were not typed by hand, and are not searched for slips. */
const MOST_COMPARED = 20_000;
const LONGEST_COMPARED = 200;

export function labelsOf(graph: Graph, side: Side, most = MOST_COMPARED): Label[] {
  const [count, labelOf] =
    side === 'server' ? [graph.servers, graph.serverLabel] : [graph.users, graph.userLabel];
  return Array.from({ length: Math.min(count, most) }, (_, index) => labelOf(index));
}

/** Without case, accents, punctuation, and zeros that do not count. */
function plain(label: Label): string {
  const start = String(label).slice(0, LONGEST_COMPARED).replace(/\.0+$/, '');
  return start
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]|(?<!\d)0+(?=\d)/gu, '');
}

/** `undefined` if they are too unlike. `room1` is no slip for `room2`. */
function unlikeness(first: string, second: string): number | undefined {
  const [shorter, longer] = first.length < second.length ? [first, second] : [second, first];
  if (first.replace(/\D/g, '') !== second.replace(/\D/g, '') && /\d/.test(shorter))
    return undefined;
  const allowed = Math.min(3, Math.floor(longer.length / 4));
  const edits = longer.length - shorter.length > allowed ? Infinity : distance(first, second);
  if (edits <= allowed) return edits;
  return shorter.length > 2 && longer.includes(shorter) ? allowed + 1 : undefined;
}

/** Finds the labels that a name may be a slip for, the nearest first. */
export function slipFinder<L extends Label>(labels: readonly L[]): (name: Label) => L[] {
  const known = labels.slice(0, MOST_COMPARED).map((label) => ({ label, text: plain(label) }));
  return (name) => {
    const text = plain(name);
    return known
      .flatMap((its) => {
        const edits = unlikeness(text, its.text);
        return edits === undefined ? [] : [{ label: its.label, edits }];
      })
      .sort((a, b) => a.edits - b.edits)
      .map(({ label }) => label);
  };
}

/** The end of a sentence, such as `; near misses: RED for red`; or nothing. */
export function nearMisses(labels: readonly Label[], unknown: readonly Label[]): string {
  const near = slipFinder(labels);
  const pairs = unknown.slice(0, MOST_LABELS).flatMap((name) => {
    const [nearest] = near(name);
    return nearest === undefined ? [] : [`${shownLabel(name)} for ${shownLabel(nearest)}`];
  });
  return pairs.length === 0 ? '' : `; near misses: ${pairs.join(', ')}`;
}

/** A mistyped name would otherwise lose its quota, unnoticed. */
export function notesOnUnknown({ graph, places, wants, addedServers = [] }: Problem): Note[] {
  const listed = labelsOf(
    graph,
    'server',
    addedServers.length && graph.servers - addedServers.length,
  );
  const added = `only the quotas name these servers, and the rules count them: ${someOf(addedServers)}${nearMisses(listed, addedServers)}`;
  const onSide = (side: Side, labels: Label[]): Note[] => {
    if (labels.length === 0) return [];
    const text = `the quotas name unknown ${side}s, which play no part: ${someOf(labels)}${nearMisses(labelsOf(graph, side), labels)}`;
    return [{ kind: `unknown-${side}s`, text }];
  };
  return [
    ...noteIf(addedServers.length, 'unknown-servers', added),
    ...onSide('server', places.unknown),
    ...onSide('user', wants.unknown),
  ];
}

/** Such a file is the wrong one, or its names are spelled in another way. */
export function noQuotaFits(graph: Graph, side: Side, unknown: readonly Label[]): ZMatchError {
  const flag = side === 'server' ? '--quota-columns' : '--user-quota-columns';
  const reason =
    nearMisses(labelsOf(graph, side), unknown) ||
    `: the quotas name ${someOf(unknown)}, and the ${side}s start with ${someOf(labelsOf(graph, side, MOST_LABELS))}; ${flag} takes the names from another column`;
  return new ZMatchError('bad-data', `no quota fits any ${side}${reason}`);
}
