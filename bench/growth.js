// How the time of a maximum matching grows on the families, from 250,000 to 2.5 million users.
import { maximumMatching } from 'zmatch-native';
import { families } from './graphs/families.js';
import { median, printTable } from './support.js';

const ROUNDS = 5;

export function familyGrowth() {
  const [small, large] = [250_000, 2_500_000].map(families);
  const rows = small.map(({ name, z }, place) => {
    const graphs = [small, large].map((workloads) => workloads[place].graph(0));
    const rounds = Array.from({ length: ROUNDS }, () =>
      graphs.map((graph) => maximumMatching(graph, { z })),
    );
    const milliseconds = (size) => 1000 * median(rounds.map((its) => its[size].solveSeconds));
    return [
      name,
      ...[0, 1].map((size) => Number(milliseconds(size).toPrecision(3))),
      median(rounds.map(([few, many]) => many.solveSeconds / few.solveSeconds)).toFixed(1),
      (rounds[0][1].work / rounds[0][0].work).toFixed(1),
    ];
  });
  printTable(`Ten times the users; the median of ${ROUNDS} rounds`, [
    ['', 'ms', 'ten times', 'ratio', 'ratio of edges scanned'],
    ...rows,
  ]);
}
