// How the time and the memory of `assign` grow from 100,000 to a million users.
import { AWKWARD_COSTS, COSTS } from '../graphs/cost-workloads.js';
import { median, megabytes, numbersFrom, printTable } from '../support.js';

const SIZES = [100_000, 1_000_000];
const SAMPLES = [0, 1, 2, 3, 4];

/** The seconds of one solve, and the KiB that its process holds at most beyond an idle one. */
function measure(name, users, sample) {
  return numbersFrom(`
    const { AWKWARD_COSTS, COSTS } = await import('./graphs/cost-workloads.js');
    zmatch.assign(zmatch.graphFromEdges([]));
    const idle = process.resourceUsage().maxRSS;
    const { z, perUser, graph } = { ...COSTS, ...AWKWARD_COSTS }.${name}(${users});
    const { solveSeconds } = zmatch.assign(graph(${sample}), { z, perUser, prefer: 'low' });
    console.log(solveSeconds, process.resourceUsage().maxRSS - idle);`);
}

export function costScaling() {
  const { dense, ...sparse } = { ...COSTS, ...AWKWARD_COSTS };
  const rows = Object.keys(sparse).map((name) => {
    const rounds = SAMPLES.map((sample) => SIZES.map((users) => measure(name, users, sample)));
    const cells = (place, show) => [
      ...SIZES.map((_, size) => show(median(rounds.map((round) => round[size][place])))),
      median(rounds.map(([small, large]) => large[place] / small[place])).toFixed(1),
    ];
    return [
      sparse[name](SIZES[0]).name,
      ...cells(0, (s) => Math.round(1000 * s)),
      ...cells(1, megabytes),
    ];
  });
  printTable(
    `Ten times the users, with the graph's own memory; medians of ${SAMPLES.length} graphs`,
    [['', 'ms', 'ten times', 'ratio', 'MB', 'ten times', 'ratio'], ...rows],
  );
}
