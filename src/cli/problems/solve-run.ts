/** What `solve` does, apart from its flags, so that `--help` loads none of it. */

import { invalidOption } from '../../base/errors.js';
import type { Algorithm, Objective } from '../../base/option-values.js';
import { requireRoom, rowsOfResult, writeAssignment } from '../../files/write-assignment.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import { STANDARD_STREAM } from '../../host/identity.js';
import { parseOptions, schemas } from '../../input/options.js';
import { answerOf } from '../../solve/answer.js';
import type { AssignOptions } from '../../solve/assign.js';
import type { Assignment } from '../../solve/assignment.js';
import { type Matching, maximumMatching, minimumDegreeMatching } from '../../solve/matching.js';
import { minimumsIn, minimumsOption } from '../../solve/minimums.js';
import { textsOf } from '../../solve/notes.js';
import { preferenceOf } from '../../solve/preference.js';
import { userQuotaOptions } from '../../solve/quotas.js';
import { printJson, printLines, say } from '../output.js';
import { summary, weightFields } from './solve-summary.js';
import {
  checkProblemFlags,
  notesOnUnknown,
  type ProblemFlags,
  printRows,
  readProblem,
} from './terminal.js';

interface SolveFlags extends ProblemFlags {
  minimums?: number;
  perUser?: number;
  objective?: Objective;
  balance?: boolean;
  seed?: number;
  algorithm: Algorithm | 'min-degree';
  explain?: boolean;
}

/** With any of these, a maximum matching is not enough. */
const AIMS = ['minimums', 'perUser', 'userQuotas', 'objective', 'balance', 'seed'] as const;

function checkAims(flags: SolveFlags): void {
  const { minimums, perUser, seed, prefer, algorithm } = flags;
  const numbers = { ...userQuotaOptions, minimums: minimumsOption, seed: schemas.seed };
  parseOptions(numbers, { minimums, perUser, seed });
  const needingExact = [
    ...AIMS,
    'explain',
    ...(prefer === 'none' ? [] : (['prefer', 'weights'] as const)),
  ] as const;
  const refused =
    algorithm === 'min-degree' && needingExact.find((its) => flags[its] !== undefined);
  if (refused) throw invalidOption(refused, 'needs an exact solver, not min-degree');
}

/** By the simplest solver that meets the aims; with what a user should know beside its notes. */
async function solve(
  graph: Graph,
  options: Omit<AssignOptions, 'algorithm'>,
  algorithm: SolveFlags['algorithm'],
): Promise<[result: Matching | Assignment, notes: readonly string[]]> {
  const { z, quotas, prefer } = options;
  const fromFiles = [
    ...(prefer === 'low' || prefer === 'high' ? ['weights'] : []),
    ...(minimumsIn(quotas) ? ['minimums'] : []),
  ];
  if (algorithm === 'min-degree') {
    const notes = fromFiles.map((what) => `the heuristic takes no notice of the ${what}`);
    return [minimumDegreeMatching(graph, { z, quotas }), notes];
  }
  if (fromFiles.length === 0 && AIMS.every((aim) => options[aim] === undefined)) {
    return [
      maximumMatching(graph, { z, quotas, algorithm }),
      textsOf(preferenceOf(graph, prefer).notes),
    ];
  }
  const { assign } = await import('../../solve/assign.js');
  const best = assign(graph, { ...options, algorithm });
  return [best, []];
}

export async function runSolve(file: string, flags: SolveFlags): Promise<void> {
  const out = checkProblemFlags(file, flags);
  checkAims(flags);
  const { algorithm, explain: explains, out: _, json, z, perUser, ...problem } = flags;
  const { minimums, objective, balance, seed, ...files } = problem;
  const { graph, quotas, userQuotas, prefer, readSeconds, notes, tell } = await readProblem(
    file,
    files,
  );
  requireRoom('out', out, graph.users);
  const limits = { z, quotas, perUser, userQuotas, prefer };
  const [result, remarks] = await solve(
    graph,
    { ...limits, minimums, objective, balance, seed },
    algorithm,
  );
  [
    ...remarks,
    ...result.notes,
    ...notesOnUnknown(graph, 'server', result.unknownServers),
    ...notesOnUnknown(graph, 'user', 'unknownUsers' in result ? result.unknownUsers : []),
  ].forEach(tell);
  const explanation = explains && (await import('../../solve/explain.js')).explain(graph, limits);
  if (out === STANDARD_STREAM) await printRows(rowsOfResult(result));
  else if (out !== undefined) writeAssignment(result, out);

  if (json) {
    const { users, servers, edges } = graph;
    const { capacity, maxCapacity, energy, certified, solveSeconds, unknownServers } = result;
    printJson({
      ...{ users, servers, edges, capacity, maxCapacity, energy, certified },
      ...weightFields(result),
      ...{ readSeconds, solveSeconds },
      ...(quotas && {
        unknownServers,
        serversWithoutQuota: answerOf(result).problem.places.unlisted.labels,
      }),
      ...(userQuotas && 'unknownUsers' in result && { unknownUsers: result.unknownUsers }),
      explanation,
      ...storageOf(graph).shown,
      notes,
    });
    return;
  }
  const lines = summary(graph, result, readSeconds, flags);
  if (explanation) {
    const { explanationText } = await import('../../report/explanation.js');
    const aims = { several: result.assignment === null, beyondSize: 'pairUsers' in result };
    lines.push('', ...explanationText(explanation, aims));
  }
  if (out === STANDARD_STREAM) lines.forEach(say);
  else printLines(lines);
}
