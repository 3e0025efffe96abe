// `npm run bench` runs every benchmark, and `npm run bench -- main hard` those that it names.
// --peers a,b chooses the peers, and --limit the seconds that each of them gets for a graph.

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { costScaling } from './assignments/cost-scaling.js';
import { MATRIX_RACES } from './assignments/matrices.js';
import { flowRuleCost, programmeTime } from './assignments/rules.js';
import { matcherMemory, matcherMoves, matcherSpeed } from './changing/matcher.js';
import { tailCoverage, tailSampling, tailScatter, tailTime } from './changing/tails.js';
import { readingFiles } from './files.js';
import { geometricSpeed } from './geometric.js';
import { familyGrowth } from './growth.js';
import { heuristicTime } from './heuristic.js';
import { loopMemory, peakMemory } from './memory.js';
import { modelMemory, modelOverhead } from './model.js';
import { commandOverhead } from './overhead.js';
import { RACES } from './race.js';
import { solutionsCost } from './solutions.js';
import { startupTime } from './startup.js';
import { coreCoverage, fallCoverage, percolationCoverage } from './statistics/any-probability.js';
import { collapseTime } from './statistics/collapse.js';
import { thresholdControls } from './statistics/controls.js';
import { errorCoverage } from './statistics/coverage.js';
import { geometricCoverage } from './statistics/geometric-coverage.js';
import { realCoverage } from './statistics/real-coverage.js';
import { structureCost } from './structure.js';
import { threadScaling } from './threads.js';
import { thresholdCost } from './threshold.js';
import { webMatrices, webMemory, webSpeed } from './web/core.js';
import { pageTimes } from './web/page.js';

const BENCHMARKS = {
  ...RACES,
  ...MATRIX_RACES,
  growth: familyGrowth,
  heuristic: heuristicTime,
  'cost-scaling': costScaling,
  rules: flowRuleCost,
  programmes: programmeTime,
  files: readingFiles,
  threshold: thresholdCost,
  matcher: matcherSpeed,
  'matcher-moves': matcherMoves,
  'matcher-memory': matcherMemory,
  tails: tailTime,
  geometric: geometricSpeed,
  controls: thresholdControls,
  structure: structureCost,
  solutions: solutionsCost,
  startup: startupTime,
  overhead: commandOverhead,
  threads: threadScaling,
  model: modelOverhead,
  'model-memory': modelMemory,
  memory: peakMemory,
  loop: loopMemory,
  web: webSpeed,
  'web-matrices': webMatrices,
  'web-memory': webMemory,
  page: pageTimes,
  collapse: collapseTime,
  coverage: errorCoverage,
  'real-coverage': realCoverage,
  'geometric-coverage': geometricCoverage,
  'tail-coverage': tailCoverage,
  'tail-scatter': tailScatter,
  'tail-sampling': tailSampling,
  'core-coverage': coreCoverage,
  'fall-coverage': fallCoverage,
  'percolation-coverage': percolationCoverage,
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { peers: { type: 'string' }, limit: { type: 'string', default: '60' } },
});
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) refuse(`There is no benchmark ${unknown}; choose from ${Object.keys(BENCHMARKS)}.`);
if (!/^[1-9]\d*$/.test(values.limit)) refuse('--limit needs a whole number of seconds.');

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
for (const name of names) await BENCHMARKS[name](values);
