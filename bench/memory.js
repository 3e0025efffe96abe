// The memory of a whole process: for one large sample, and in a long loop of small calls.
import { megabytes, numbersFrom, printTable } from './support.js';

const GRAPH = '{ users: 1e7, k: 3 }';
const PROGRAMS = {
  sweep: `await zmatch.sweep({ ...${GRAPH}, samples: 1 })`,
  'sweep with the heuristic': `await zmatch.sweep({ ...${GRAPH}, samples: 1, measure: 'heuristic' })`,
  'generate, solve and certify': `zmatch.maximumMatching(zmatch.generateGraph(${GRAPH}), { z: 2 })`,
};

export function peakMemory() {
  const rows = Object.entries(PROGRAMS).map(([name, program]) => {
    const [kibibytes, seconds] = numbersFrom(
      `${program}; console.log(process.resourceUsage().maxRSS, process.uptime());`,
    );
    return [name, megabytes(kibibytes), seconds.toFixed(1)];
  });
  printTable('One sample at N = 10 million, k = 3, η = z = 2', [['', 'peak, MB', 's'], ...rows]);
}

const LOOPS = {
  'graphFromEdges, maximumMatching': 'zmatch.maximumMatching(zmatch.graphFromEdges(edges))',
  'graphFromEdges, assign': "zmatch.assign(zmatch.graphFromEdges(weighted), { prefer: 'low' })",
  'readGraph, explain': 'zmatch.explain(zmatch.readGraph(bytes))',
  'generateGraph, structure': 'zmatch.structure(zmatch.generateGraph({ users: 30, k: 2 }))',
  'graphFromEdges, sampleMatchings': '[...zmatch.sampleMatchings(zmatch.graphFromEdges(edges))]',
};

export function loopMemory() {
  const rows = Object.entries(LOOPS).map(([name, calls]) => {
    const peaks = numbersFrom(`
      const edges = Array.from({ length: 60 }, (_, i) => ['u' + (i >> 1), 's' + ((7 * i) % 15)]);
      const weighted = edges.map((edge, i) => [...edge, i % 7]);
      const bytes = Buffer.from(edges.join('\\n'));
      for (let turn = 1; turn <= 1e6; turn++) {
        ${calls};
        if ([1e5, 5e5, 1e6].includes(turn)) console.log(process.resourceUsage().maxRSS);
      }`);
    return [name, ...peaks.map(megabytes), (peaks[2] / peaks[0]).toFixed(2)];
  });
  printTable('Peak MB of a loop on 60 edges that never yields, after so many turns', [
    ['', '100,000', '500,000', '1,000,000', 'last over first'],
    ...rows,
  ]);
}
