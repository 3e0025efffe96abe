/** The problem that the rules start from. */

import { type Graph, storageOf, withServers } from '../../graph/graph.js';
import type { Aims } from '../aims.js';
import { type Problem, pose, type Terms } from '../problem.js';
import { fileOf } from '../quotas.js';
import { forEachPair } from './names.js';
import type { Rules } from './options.js';

/** These rules make no sense without ranks, so a list's order then gives them. */
function asksForRanks(
  { rankCosts, objective }: Pick<Rules, 'rankCosts'> & Aims,
  kind?: string,
): boolean {
  return (
    rankCosts !== undefined || (kind === 'order' && (objective === 'first' || objective === 'last'))
  );
}

/** A server that nobody has listed is only in the quotas. It can still be filled, fixed or closed. */
function idleServers(
  { places, minimums, given }: Problem,
  { fill, close, fixed }: Rules,
): Problem['addedServers'] {
  const idle = new Map(
    [...places.unknown, ...minimums.unnamed.flatMap(({ servers }) => servers)].map((label) => [
      String(label),
      label,
    ]),
  );
  // With `per`, such a name belongs to no period.
  if (idle.size === 0 || storageOf(given).periods?.length) return undefined;
  const named = new Set<string>();
  if (fixed) forEachPair('fixed', fixed, (_, server) => named.add(String(server)));
  const added = [...idle].filter(([text]) => fill || close || named.has(text));
  return added.length > 0 ? added.map(([, label]) => label) : undefined;
}

export function poseForRules(graph: Graph, options: Terms & Rules & Aims): Problem {
  const { close, rounds, fixed, forbidden, keep, groupQuotas } = options;
  const prefer =
    options.prefer ?? (asksForRanks(options, storageOf(graph).weights?.kind) ? 'low' : undefined);
  const terms = { ...options, prefer, perUser: options.perUser ?? rounds };
  const manner = {
    heedsFiles: true,
    checksMinimums: !close && rounds === undefined,
    areRanks: options.rankCosts !== undefined,
  };
  const first = pose(graph, terms, manner);
  const addedServers = idleServers(first, options);
  const problem = addedServers
    ? { ...pose(withServers(graph, addedServers), terms, manner), addedServers }
    : first;
  problem.sources.push(
    ...[fixed, forbidden, keep, groupQuotas].map((its) => fileOf(its)?.identity),
  );
  return problem;
}
