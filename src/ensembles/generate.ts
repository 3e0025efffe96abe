import * as v from 'valibot';
import { formatCommand } from '../base/command.js';
import { DEFAULTS } from '../base/defaults.js';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { adoptGraph, type Graph } from '../graph/graph.js';
import { requireMemory } from '../host/memory.js';
import { allocator, native } from '../host/native.js';
import { parseOptions, schemas, whole } from '../input/options.js';
import {
  type EnsembleOptions,
  ensembleOptions,
  familyOf,
  graphSpecOf,
  pointOptions,
  type SettingOptions,
  settingOptions,
  tableFlags,
} from './family.js';
import { type Family, isSet, kindOf, onlyWhere } from './parameters.js';
import { checkEnsemble, serversFor } from './sizes.js';

export interface GenerateOptions extends EnsembleOptions<number>, SettingOptions {
  /** The number of users, N. */
  users: number;
  /** Users per server, η. The graph has N/η servers, rounded. Default 2. */
  eta?: number | undefined;
  /** The mean number of servers that a user is joined to. */
  k?: number | undefined;
  /** In place of `k`: the graph of the threshold method, once it has this many edges. */
  edges?: number | undefined;
  /** Default 1. */
  seed?: number | undefined;
  /** Which graph of the seed's sequence, counted from 0. Default 0. */
  sample?: number | undefined;
}

const generateOptions = {
  ...ensembleOptions,
  users: schemas.users,
  eta: v.optional(schemas.eta, DEFAULTS.eta),
  k: v.optional(schemas.k),
  edges: v.optional(whole(0, LIMITS.edges)),
  seed: schemas.seed,
  sample: v.optional(whole(0, Number.MAX_SAFE_INTEGER), 0),
  ...settingOptions,
  ...pointOptions,
};

function checkEdges(
  edges: number,
  most: number,
  options: Family & Pick<GenerateOptions, 'k'>,
): void {
  if (options.k !== undefined)
    throw invalidOption('edges', 'stands in place of k; give only one of them');
  if (!kindOf(options).grows)
    throw invalidOption('edges', `applies to ${onlyWhere(({ grows }) => grows)}`);
  if (edges > most) throw invalidOption('edges', `must be at most N·S = ${most}, not ${edges}`);
}

/**
 * The random graph that `sweep` solves as this sample, in O(N + S + edges).
 *
 * @example
 * generateGraph({ ensemble: 'er', users: 500_000, eta: 2, k: 2.4, seed: 1 }).servers; // 250000
 */
export function generateGraph(options: GenerateOptions): Graph<number, number> {
  const parsed = parseOptions(generateOptions, options);
  const { users, eta, edges, seed, sample } = parsed;
  const { family, fixedDegree, notes } = familyOf(parsed, parsed.k === undefined ? [] : [parsed.k]);
  const k = fixedDegree ?? parsed.k;
  const point = { ...parsed, servers: serversFor(users, eta), k: k ?? 0 };
  if (edges !== undefined) checkEdges(edges, users * point.servers, parsed);
  else if (k === undefined) throw invalidOption('k', 'is required');
  checkEnsemble(family, point);
  const spec = graphSpecOf(family, seed, point);
  requireMemory(
    `a graph of ${users} users ${edges === undefined ? `at k = ${k}` : `and ${edges} edges`}`,
    native((core) => core.generatorBytes(spec, edges)),
  );
  const built = native((core) => core.generateGraph(allocator, spec, sample, edges));
  const typed = Object.entries(parsed).filter(([name]) => isSet(parsed, name));
  const origin = formatCommand('generate', { ...Object.fromEntries(typed), ...tableFlags(family) });
  return adoptGraph(built, Number, Number, { origin, notes });
}
