import * as v from 'valibot';
import { formatCommand } from '../base/command.js';
import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { adoptGraph, type Graph } from '../graph/graph.js';
import { requireMemory } from '../host/memory.js';
import { allocator, type GraphSpec, native } from '../host/native.js';
import { parseOptions, schemas, whole } from '../input/options.js';
import {
  checkGrowth,
  type EnsembleOptions,
  ensembleOptions,
  familyOf,
  graphSpecOf,
  pointOptions,
  type SettingOptions,
  settingFlagsOf,
  settingOptions,
  tableFlags,
} from './family.js';
import type { Family } from './parameters.js';
import { checkEnsemble, serversFor } from './sizes.js';

export interface GenerateOptions extends EnsembleOptions<number>, SettingOptions {
  /** The number of users, N. Only `'shuffle'` does without. */
  users?: number | undefined;
  /** Users per server, η. The graph has N/η servers, rounded. Default 2. */
  eta?: number | undefined;
  /** The mean number of servers that a user is joined to; `'all'` for the complete graph. */
  k?: number | 'all' | undefined;
  /** In place of `k`: the graph of the threshold method, once it has this many edges. */
  edges?: number | undefined;
  /** Default 1. */
  seed?: number | undefined;
  /** Which graph of the seed's sequence, counted from 0. Default 0. */
  sample?: number | undefined;
}

const generateOptions = {
  ...ensembleOptions,
  users: v.optional(schemas.users),
  eta: v.optional(schemas.eta),
  k: v.optional(v.lazy((k) => (k === 'all' ? v.literal('all') : schemas.k))),
  edges: v.optional(whole(0, LIMITS.edges)),
  seed: schemas.seed,
  sample: v.optional(whole(0, Number.MAX_SAFE_INTEGER), 0),
  ...settingOptions,
  ...pointOptions,
};

function checkEdges(
  edges: number,
  most: number,
  options: Pick<Family, 'ensemble'> & Pick<GenerateOptions, 'k'>,
): void {
  if (options.k !== undefined)
    throw invalidOption('edges', 'stands in place of k; give only one of them');
  checkGrowth(options, 'edges', '');
  if (edges > most) throw invalidOption('edges', `must be at most N·S = ${most}, not ${edges}`);
}

export interface Instance {
  /** With `costs`, they are its weights. */
  graph: Graph<number, number>;
  /** With `quotaMix`: one for each server. */
  quotas?: Uint32Array;
}

/** With `edges`, it is the growing graph at so many. */
export function instanceOf(
  spec: GraphSpec,
  sample: number,
  { edges, ...remarks }: { edges?: number | undefined; origin?: string; notes?: string[] } = {},
): Instance {
  const { graph, quotas, costs } = native((core) =>
    core.generateGraph(allocator, spec, sample, edges),
  );
  const weights = costs && {
    source: 'the random costs',
    kind: 'cost' as const,
    values: { lowest: costs },
  };
  return {
    graph: adoptGraph(graph, Number, Number, { ...remarks, weights }),
    ...(quotas && { quotas }),
  };
}

/** With the η that it was drawn for. */
export function drawInstance(options: GenerateOptions): Instance & { eta: number } {
  const parsed = parseOptions(generateOptions, options);
  const { family, lists, fixed, notes } = familyOf(parsed);
  const { users, eta = DEFAULTS.eta, k: asked, edges, seed, sample } = { ...parsed, ...fixed };
  if (users === undefined) throw invalidOption('users', 'is required');
  const servers = serversFor(users, eta);
  const k = asked === 'all' ? servers : asked;
  const axes = Object.fromEntries(Object.entries(lists).map(([name, [only]]) => [name, only]));
  const point = { ...axes, users, servers, eta, k: k ?? 0 };
  if (edges !== undefined) checkEdges(edges, users * servers, parsed);
  else if (k === undefined) throw invalidOption('k', 'is required');
  checkEnsemble(family, point);
  const spec = graphSpecOf(family, seed, point);
  requireMemory(
    `a graph of ${users} users ${edges === undefined ? `at k = ${k}` : `and ${edges} edges`}`,
    native((core) => core.generatorBytes(spec, edges)),
  );
  const origin = formatCommand('generate', {
    ...{
      ensemble: family.ensemble,
      ...tableFlags(family),
      users,
      eta,
      k: parsed.k,
      edges,
      seed,
      sample,
    },
    ...settingFlagsOf(family),
    ...axes,
  });
  return { ...instanceOf(spec, sample, { edges, origin, notes }), eta };
}

/**
 * The random graph that `sweep` solves as this sample, with the quotas that `quotaMix` draws for it.
 *
 * @example
 * const { graph, quotas } = generateInstance({ users: 1000, k: 2.6, quotaMix: '1:0.5,3:0.5' });
 */
export function generateInstance(options: GenerateOptions): Instance {
  const { eta, ...instance } = drawInstance(options);
  return instance;
}

/**
 * The random graph that `sweep` solves as this sample, in O(N + S + edges).
 *
 * @example
 * generateGraph({ ensemble: 'er', users: 500_000, eta: 2, k: 2.4, seed: 1 }).servers; // 250000
 */
export function generateGraph(options: GenerateOptions): Graph<number, number> {
  return drawInstance(options).graph;
}
