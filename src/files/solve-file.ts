/** All that the command `solve` does, but for its printing. */

import * as v from 'valibot';
import { withFlags } from '../base/command.js';
import { promisedFormat } from '../base/file-names.js';

import { LIMITS } from '../base/limits.js';
import { ALGORITHMS, type Algorithm } from '../base/option-values.js';
import { pick } from '../base/pick.js';
import { type Graph, type Label, storageOf } from '../graph/graph.js';
import { readIfItStarts } from '../host/disk/read-text.js';
import { requireHeap } from '../host/memory.js';
import { oneOf, parseOptions, schemas, show } from '../input/options.js';
import { aimOptions } from '../solve/aims.js';
import { answerOf, type Result, type Weighed, withToJson } from '../solve/answer.js';
import type { AssignOptions } from '../solve/assign.js';
import type { Assignment, Reasons } from '../solve/assignment.js';
import { refuseForHeuristic, solveGraph } from '../solve/choose-solver.js';
import { driversOfAnswer } from '../solve/drivers.js';
import type { AssignControls } from '../solve/engine/steps.js';
import type { Explanation } from '../solve/explain.js';
import type { Matching } from '../solve/matching.js';
import { minimumsOption } from '../solve/minimums.js';
import { notesOnUnknown } from '../solve/near-misses.js';
import { type Note, noteIf, textsOf } from '../solve/notes.js';
import type { Problem, Terms } from '../solve/problem.js';
import { userQuotaOptions } from '../solve/quotas.js';

import { type Rules, ruleOptions } from '../solve/rules/options.js';
import type { RuleFields } from '../solve/rules/rule.js';
import {
  type FileOrBytes,
  identityOfInput,
  isFileOrBytes,
  nameOfInput,
  sourceOf,
} from './file-input.js';
import { ifProject, mayBeProject, projectTextIn } from './project/start.js';
import { readOptions } from './read-options.js';
import { checkFiles, type ProblemFiles, readProblem, type SolveControls } from './read-problem.js';
import { type QuotaFile, quotaFileOptions } from './read-quotas.js';
import { type RuleFiles, ruleFileOptions, ruleSources } from './rules/sources.js';
import { requireRoom, writeAssignment } from './write/assignment.js';

export interface SolveOptions
  extends ProblemFiles,
    RuleFiles,
    Omit<AssignOptions, keyof ProblemFiles | keyof RuleFiles | 'algorithm'> {
  /** An exact solver, or the heuristic. Default `'auto'`. */
  algorithm?: Algorithm | 'min-degree' | undefined;
  /** A file for `writeAssignment`. It is checked before anything is read. */
  out?: string | URL | undefined;
}

/** What `solve --json` prints. A field that may be missing needs its weights, file or option. */
export interface SolvedData
  extends Pick<Graph, 'users' | 'servers' | 'edges'>,
    Omit<Result, 'unknownServers' | 'pairs'>,
    Partial<
      Omit<Weighed, 'pairWeights'> & Pick<Assignment, 'unknownServers' | 'unknownUsers' | 'gap'>
    >,
    RuleFields,
    Omit<Reasons, 'explanation'> {
  readSeconds: number;
  serversWithoutQuota?: Label[];
  /**
   * With `network`: the nodes that no matched edge points to, or the first node if all are matched.
   * Other sets of that size usually serve as well. It needs quotas of 1 and an exact solver.
   */
  driverNodes?: Label[];
  explanation?: Explanation;
  /** The file's first user as it was read, and the columns that play no part. */
  firstUser?: string;
  leftOut?: string[];
}

export interface Solved extends Omit<SolvedData, 'notes'> {
  notes: Note[];
  graph: Graph;
  /** It has the pairs. Without an aim beyond their number, it is a `Matching`. */
  result: Matching | Assignment;
  toJSON(): SolvedData;
}

const fileOption = v.optional(
  v.custom(isFileOrBytes, ({ input }) => `must be a path or bytes, not ${show(input)}`),
);
const HEAP_BYTES_PER_GAIN = 100;
const checkedElsewhere = ['z', 'out', ...Object.keys(readOptions)];
const solveOptions = {
  quotas: fileOption,
  quotaSheet: quotaFileOptions.sheet,
  quotaColumns: quotaFileOptions.columns,
  userQuotas: fileOption,
  userQuotaSheet: quotaFileOptions.sheet,
  userQuotaColumns: quotaFileOptions.columns,
  perUser: userQuotaOptions.perUser,
  minimums: minimumsOption,
  ...aimOptions,
  ...ruleOptions,
  ...ruleFileOptions,
  algorithm: v.optional(oneOf([...ALGORITHMS, 'min-degree'])),
  explain: v.optional(schemas.flag),
  ...Object.fromEntries(checkedElsewhere.map((name) => [name, v.optional(v.unknown())])),
};

function totalsOf({ cost, score, worst, ranks, tolerance }: Weighed): Partial<Weighed> {
  return { ...(score === null ? { cost } : { score }), worst, ranks, tolerance };
}

type SolvedReasons = Pick<SolvedData, 'explanation' | 'seatGains' | 'why'>;

function reasonsOf({ explanation, seatGains, why }: Assignment): SolvedReasons {
  return {
    ...(explanation && { explanation }),
    ...(seatGains !== undefined && { seatGains }),
    ...(why && { why }),
  };
}

async function explainMatching(problem: Problem): Promise<SolvedReasons> {
  const explanation = (await import('../solve/explain.js')).explainProblem(problem);
  const [{ servers, serverLabel }, gaining] = [problem.graph, new Set(explanation.bottlenecks)];
  requireHeap('the explanation', HEAP_BYTES_PER_GAIN * servers);
  const labels = Array.from({ length: servers }, (_, server) => serverLabel(server));
  return {
    explanation,
    seatGains: labels.map((server) => ({ server, pairs: Number(gaining.has(server)) })),
  };
}

/** What to solve. Only a project has more than a file and options. */
export interface Posed {
  file: FileOrBytes;
  options: SolveOptions;
  /** In place of files of quotas. */
  terms?: Pick<Terms, 'quotas' | 'userQuotas' | 'nouns'>;
  /** Both get the graph as it was read. `pairs` gives the rules that replace those of the options. */
  change?: (graph: Graph) => Graph;
  pairs?: (graph: Graph, given: Rules) => Rules;
}

/**
 * Reads a file with its quotas, and solves it by the simplest solver that meets the aims. The work
 * is done on the calling thread, unless there is a signal or an integer programme. The file may be a
 * project of the page; an option then overrules the project's own.
 *
 * @example
 * const { cost, result } = await solve('ranks.csv', { quotas: 'places.csv', seed: 1 });
 */
export async function solve(
  file: FileOrBytes,
  given: SolveOptions = {},
  controls: SolveControls & AssignControls = {},
): Promise<Solved> {
  const { callback, signal } = schemas;
  parseOptions({ onNote: callback, onQuestion: callback, onProgress: callback, signal }, controls);
  const parsed = parseOptions(solveOptions, given);
  // A spread would lose inherited options.
  const options = pick<SolveOptions>(given, Object.keys(solveOptions));
  const source = sourceOf(file) ?? new Uint8Array();
  const text =
    typeof source === 'string'
      ? ifProject(readIfItStarts(source, mayBeProject))
      : projectTextIn(source);
  if (text === undefined) return solvePosed({ file, options }, controls, parsed);
  checkFiles(file, { out: options.out });
  const { poseProjectText } = await import('./project/pose.js');
  // Parsing has used up any iterator of pairs.
  const own = { ...options, ...pick<SolveOptions>(parsed, ['fixed', 'forbidden', 'keep']) };
  const solved = await solvePosed(poseProjectText(text, nameOfInput(file), own), controls);
  answerOf(solved.result).problem.sources.push(identityOfInput(file));
  return solved;
}

export async function solvePosed(
  { file, options, terms: own = {}, pairs, change }: Posed,
  controls: SolveControls & AssignControls,
  parsed = parseOptions(solveOptions, options),
): Promise<Solved> {
  const sources = ruleSources(options);
  // A z of 0 is only checked later, beside quotas that are no file.
  const toCheck = own.quotas ? { ...options, z: options.z || undefined } : options;
  const out = checkFiles(file, toCheck, Object.values(sources.files));
  const { algorithm = 'auto', explain, z = 1 } = options;
  if (algorithm === 'min-degree') refuseForHeuristic(options);
  const isWorkbook = out !== undefined && promisedFormat(out) === 'xlsx';

  const toRead = {
    ...options,
    groupQuotas: undefined,
    ...(isWorkbook && { keepColumns: true }),
    ...sources.reading,
  };
  const read = await readProblem(file, toRead, {
    ...controls,
    onNote: sources.areAny ? undefined : controls.onNote,
  });
  const [graph, { readSeconds }] = [change?.(read.graph) ?? read.graph, read];
  const { quotas = own.quotas as QuotaFile, userQuotas = own.userQuotas } = read.terms;
  const ruled = sources.areAny
    ? (await import('./rules/read.js')).readRules(
        { ...read, graph, terms: { ...read.terms, quotas } },
        sources,
        {
          ...options,
          priorityOrder: parsed.priorityOrder,
        },
      )
    : undefined;
  const [terms, notes] = [
    { ...own, ...read.terms, quotas, userQuotas, ...ruled?.terms },
    ruled?.notes ?? read.notes,
  ];
  for (const note of ruled?.notes ?? []) controls.onNote?.(note);
  requireRoom('out', out, graph.users);
  const rules = pick<Rules>(parsed as Rules, Object.keys(ruleOptions));
  const all = { ...(options as Terms), ...rules, ...terms, z };
  const result = await solveGraph(
    graph,
    { ...all, ...pairs?.(read.graph, all) },
    algorithm,
    controls,
  );
  const answer = answerOf(result);
  const { problem, weighed } = answer;
  const { notes: onDrivers, ...drivers } = driversOfAnswer(answer);
  const crowded = `with more than ${LIMITS.sheets} servers, the workbook has no sheet for each`;
  const onSheets = noteIf(
    isWorkbook && problem.graph.servers > LIMITS.sheets,
    'no-sheets',
    crowded,
  );
  for (const note of [...answer.notes, ...notesOnUnknown(problem), ...onDrivers, ...onSheets]) {
    notes.push(note);
    controls.onNote?.(note);
  }
  const reasons =
    'pairUsers' in result ? reasonsOf(result) : explain && (await explainMatching(problem));
  if (out !== undefined) writeAssignment(result, out);

  const { users, servers, edges } = problem.given;
  const { capacity, maxCapacity, energy, certified, solveSeconds, unknownServers } = result;
  const fields = {
    ...{ users, servers, edges, capacity, maxCapacity, energy, certified },
    ...(weighed && totalsOf(weighed)),
    ...answer.ruled?.fields,
    ...drivers,
    ...{ readSeconds, solveSeconds },
    ...(terms.quotas && { unknownServers, serversWithoutQuota: problem.places.unlisted.labels }),
    ...(terms.userQuotas && { unknownUsers: problem.wants.unknown }),
    ...reasons,
    ...storageOf(graph).shown,
    ...ruled?.shown,
  };
  const toJSON = (): SolvedData => ({ ...fields, notes: textsOf(notes).map(withFlags) });
  return withToJson({ ...fields, notes, graph: problem.given, result }, toJSON);
}
