/** What `solve` prints of its result. */

import { alignColumns, counted, MOST_LABELS, rangeText, someOf } from '../../base/format.js';
import type { Solved, SolveOptions } from '../../files/solve-file.js';
import { storageOf } from '../../graph/graph.js';
import { type Answer, answerOf, unservedOf } from '../../solve/answer.js';
import { nounsOf } from '../../solve/nouns.js';
import { type Problem, takesSeveral } from '../../solve/problem.js';

const MOST_RANKS = 12;

function rankCounts(ranks: Readonly<Record<number, number>>, areScores: boolean): string {
  const counts = Object.entries(ranks).sort(
    ([a], [b]) => (areScores ? -1 : 1) * (Number(a) - Number(b)),
  );
  const rest = counts.slice(MOST_RANKS).reduce((sum, [, count]) => sum + count, 0);
  const shown = counts.slice(0, MOST_RANKS).map(([rank, count]) => `${count} got ${rank}`);
  return shown.join(', ') + (rest > 0 ? `, ${rest} got worse` : '');
}

/** How far `what` is proved. */
function proofOf({ certified, ruled }: Answer, what: string): string {
  if (ruled?.fields.gap) return 'not proved best';
  if (ruled) return `${certified ? 'certified' : 'proved'} best under the rules`;
  return `certified ${what}`;
}

function weightRows(answer: Answer, worstFirst: boolean): string[][] {
  const { weighed, ruled } = answer;
  if (weighed === undefined || (weighed.worst === null && !ruled)) return [];
  const { name, cost, score, worst, ranks, tolerance } = weighed;
  const within = tolerance > 0 ? `, within ${tolerance.toPrecision(2)}` : '';
  const best = `${score === null ? 'least' : 'highest'}${worstFirst ? ' for the worst below' : ''}`;
  const total = [
    score === null ? 'cost' : 'score',
    `${score ?? cost} (${proofOf(answer, best)}${within})`,
  ];
  if (worst === null) return [total];
  return [
    total,
    ...(ranks ? [[`${name}s`, rankCounts(ranks, score !== null)]] : []),
    ['worst', `${worst}${worstFirst ? ` (${proofOf(answer, 'best')})` : ''}`],
  ];
}

function loadRow(answer: Answer, loads: Uint32Array, isBalanced: boolean): string[] {
  const each = `${nounsOf(answer.problem).server.one}${answer.rounds ? ' and round' : ''}`;
  const proof = isBalanced ? ` (${proofOf(answer, 'most even')})` : '';
  return ['loads', `${rangeText(loads)} ${/^[aeiou]/.test(each) ? 'an' : 'a'} ${each}${proof}`];
}

function driverRows({ driverNodes, users }: Solved): string[][] {
  if (driverNodes === undefined || users === 0) return [];
  const rest = driverNodes.length > MOST_LABELS ? '; --json lists all' : '';
  return [
    [
      'drivers',
      `${driverNodes.length} of ${counted(users, 'node')}: ${someOf(driverNodes)}${rest}`,
    ],
    ['', 'this is one smallest set; there are usually several of that size'],
  ];
}

export function graphRows(
  problem: Problem,
  leftOut = storageOf(problem.given).shown?.leftOut ?? [],
): string[][] {
  const [{ given: graph, places }, { user, server }] = [problem, nounsOf(problem)];
  const { labels, usual } = places.unlisted;
  const { shown, isNetwork } = storageOf(graph);
  const firstUser = shown?.firstUser;
  const nodes = isNetwork
    ? `${graph.users} nodes, each a user and a server`
    : `${graph.users} ${user.many}, ${graph.servers} ${server.many}`;
  return [
    ['graph', `${nodes}, ${graph.edges} edges`],
    ...(firstUser === undefined ? [] : [['read as', firstUser]]),
    ...(leftOut.length === 0 ? [] : [['left out', someOf(leftOut)]]),
    ...(labels.length === 0 || usual === 0
      ? []
      : [['no quota', `${someOf(labels)}: ${counted(usual, 'place')} each; -z 0 gives them none`]]),
  ];
}

export function summary(solved: Solved, { objective, balance }: SolveOptions): string[] {
  const { capacity, maxCapacity, energy, certified, readSeconds, solveSeconds } = solved;
  const answer = answerOf(solved.result);
  const { problem, loads, ruled } = answer;
  const milliseconds = (seconds: number): string => `${(1000 * seconds).toFixed(1)} ms`;
  const proof =
    certified || ruled ? proofOf(answer, 'maximum') : 'by the heuristic; the maximum may be larger';
  const { user, server } = nounsOf(problem);
  let unserved = 0;
  for (const _ of unservedOf(answer)) unserved++;
  const isSeveral = takesSeveral(problem);
  const wanted = isSeveral ? ` of the ${problem.wants.total} pairs that ${user.many} want` : '';
  return alignColumns([
    ...graphRows(problem, solved.leftOut),
    ['capacity', `${capacity}${wanted} (${proof})`],
    ['unserved', `${unserved}${isSeveral ? ` without any ${server.one}` : ''}`],
    ...driverRows(solved),
    ...weightRows(answer, objective === 'worst'),
    ...(loads ? [loadRow(answer, loads, balance === true)] : []),
    ...(ruled?.rows() ?? []),
    ['places', `${problem.places.total}, so the capacity could be at most ${maxCapacity}`],
    ['energy', `${energy}`],
    ['time', `${milliseconds(readSeconds)} to read, ${milliseconds(solveSeconds)} to solve`],
  ]);
}
