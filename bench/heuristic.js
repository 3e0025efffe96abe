// The time of the minimum-degree heuristic, against the exact solver on the same graphs.
import { generateGraph, maximumMatching, minimumDegreeMatching } from 'zmatch-native';
import { median, printTable } from './support.js';

const USERS = 500_000;
const GRAPHS = 5;

export function heuristicTime() {
  const rows = [1, 2, 2.4, 3, 4, 6].map((k) => {
    const rounds = Array.from({ length: GRAPHS }, (_, sample) => {
      const graph = generateGraph({ users: USERS, eta: 2, k, sample });
      return [minimumDegreeMatching, maximumMatching].map(
        (solve) => solve(graph, { z: 2 }).solveSeconds,
      );
    });
    const ratio = median(rounds.map(([heuristic, exact]) => heuristic / exact));
    return [k, Math.round(1000 * median(rounds.map(([seconds]) => seconds))), ratio.toFixed(1)];
  });
  printTable(`The heuristic at N = ${USERS} and η = z = 2; medians of ${GRAPHS} graphs`, [
    ['k', 'ms', 'in exact solves'],
    ...rows,
  ]);
}
