/** What `solve` prints of its result. */

import { alignColumns, counted, someOf } from '../../base/format.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import { answerOf } from '../../solve/answer.js';
import type { Assignment } from '../../solve/assignment.js';
import type { Matching } from '../../solve/matching.js';
import type { Places } from '../../solve/quotas.js';

const MOST_RANKS = 12;

function rankCounts(ranks: Readonly<Record<number, number>>, areScores: boolean): string {
  const counts = Object.entries(ranks).sort(
    ([a], [b]) => (areScores ? -1 : 1) * (Number(a) - Number(b)),
  );
  const rest = counts.slice(MOST_RANKS).reduce((sum, [, count]) => sum + count, 0);
  const shown = counts.slice(0, MOST_RANKS).map(([rank, count]) => `${count} got ${rank}`);
  return shown.join(', ') + (rest > 0 ? `, ${rest} got worse` : '');
}

function weightRows(best: Assignment, worstFirst: boolean): string[][] {
  const { cost, score, worst, ranks, tolerance } = best;
  const weightName = answerOf(best).weighed?.name;
  if (weightName === undefined || worst === null) return [];
  const within = tolerance > 0 ? `, within ${tolerance.toPrecision(2)}` : '';
  const proof = `certified ${score === null ? 'least' : 'highest'}${worstFirst ? ' for the worst below' : ''}${within}`;
  return [
    [score === null ? 'cost' : 'score', `${score ?? cost} (${proof})`],
    ...(ranks ? [[`${weightName}s`, rankCounts(ranks, score !== null)]] : []),
    ['worst', `${worst}${worstFirst ? ' (certified best)' : ''}`],
  ];
}

function loadRow({ loads }: Assignment, isBalanced: boolean): string[] {
  const most = loads.reduce((high, load) => Math.max(high, load), 0);
  const least = loads.reduce((low, load) => Math.min(low, load), most);
  const range = least === most ? `${most}` : `${least} to ${most}`;
  return ['loads', `${range} a server${isBalanced ? ' (certified most even)' : ''}`];
}

export function graphRows(graph: Graph, { unlisted: { labels, usual } }: Places): string[][] {
  const { firstUser, leftOut = [] } = storageOf(graph).shown ?? {};
  return [
    ['graph', `${graph.users} users, ${graph.servers} servers, ${graph.edges} edges`],
    ...(firstUser === undefined ? [] : [['read as', firstUser]]),
    ...(leftOut.length === 0 ? [] : [['left out', someOf(leftOut)]]),
    ...(labels.length === 0 || usual === 0
      ? []
      : [['no quota', `${someOf(labels)}: ${counted(usual, 'place')} each; -z 0 gives them none`]]),
  ];
}

function countServed({ pairUsers }: Assignment): number {
  return pairUsers.reduce((count, user, pair) => count + Number(user !== pairUsers[pair - 1]), 0);
}

export function summary(
  graph: Graph,
  result: Matching | Assignment,
  readSeconds: number,
  { objective, balance }: { objective?: string; balance?: boolean },
): string[] {
  const { capacity, maxCapacity, energy, certified, solveSeconds } = result;
  const best = 'pairUsers' in result ? result : undefined;
  const milliseconds = (seconds: number): string => `${(1000 * seconds).toFixed(1)} ms`;
  const proof = certified ? 'certified maximum' : 'by the heuristic; the maximum may be larger';
  const { places } = answerOf(result).problem;
  const unserved = graph.users - (best ? countServed(best) : capacity);
  const wanted = energy + 2 * capacity - places.total;
  const isSeveral = result.assignment === null;
  return alignColumns([
    ...graphRows(graph, places),
    [
      'capacity',
      `${capacity}${isSeveral ? ` of the ${wanted} pairs that users want` : ''} (${proof})`,
    ],
    ['unserved', `${unserved}${isSeveral ? ' without any server' : ''}`],
    ...(best ? [...weightRows(best, objective === 'worst'), loadRow(best, balance === true)] : []),
    ['places', `${places.total}, so the capacity could be at most ${maxCapacity}`],
    ['energy', `${energy}`],
    ['time', `${milliseconds(readSeconds)} to read, ${milliseconds(solveSeconds)} to solve`],
  ]);
}

/** The fields of `--json` that only weights give. */
export function weightFields(result: Matching | Assignment): Partial<Assignment> {
  if (!('pairWeights' in result) || result.pairWeights === null) return {};
  const { cost, score, worst, ranks, tolerance } = result;
  return { ...(score === null ? { cost } : { score }), worst, ranks, tolerance };
}
