/** What `solutions` does, apart from its flags. */

import { requireRoom, rowsOfDraws, writeMatchings } from '../../files/write-assignment.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import { STANDARD_STREAM } from '../../host/identity.js';
import { requireHeap } from '../../host/memory.js';
import { parseOptions } from '../../input/options.js';
import { placesOf } from '../../solve/quotas.js';
import { messagePassing } from '../../solve/solutions/message-passing.js';
import type { SolutionProgress } from '../../solve/solutions/options.js';
import {
  type Draw,
  drawOptions,
  type SampleOptions,
  sampleMatchingsAsync,
} from '../../solve/solutions/sample-matchings.js';
import { solutionSpaceAsync } from '../../solve/solutions/solution-space.js';
import { withInterruption } from '../interruptible.js';
import { printJson, printLines, say } from '../output.js';
import { drawFacts, solutionsSummary } from './solutions-summary.js';
import {
  checkProblemFlags,
  notesOnUnknown,
  type ProblemFlags,
  printRows,
  readProblem,
} from './terminal.js';

type SolutionsFlags = ProblemFlags & Pick<SampleOptions, keyof typeof drawOptions>;

/** For a user's or a pair's entry in the document, and its text. */
const HEAP_BYTES_PER_ENTRY = 300;

function progressText({ stage, done }: SolutionProgress, samples: number): string {
  return {
    preparing: 'preparing the pieces of the graph',
    rounds: `belief propagation, round ${done}`,
    sweeps: `testing whether the Markov chain mixes${done > 0 ? ` in ${Math.ceil(done)} moves a user` : ''}`,
    draws: `${done} of ${samples} draws`,
  }[stage];
}

function listsOf(graph: Graph, draws: Iterable<Draw> | undefined, samples: number): object {
  requireHeap('the JSON document', HEAP_BYTES_PER_ENTRY * graph.users * (draws ? samples + 1 : 1));
  return {
    userLabels: Array.from({ length: graph.users }, (_, user) => graph.userLabel(user)),
    ...(draws && { matchings: Array.from(draws, (draw) => [...draw.pairs()]) }),
  };
}

export async function runSolutions(file: string, flags: SolutionsFlags): Promise<void> {
  const out = checkProblemFlags(file, flags);
  const { z, json, out: _, samples, seed, minSweeps, maxSweeps, chain, ...files } = flags;
  const rules = parseOptions(drawOptions, { samples, seed, minSweeps, maxSweeps, chain });
  const wantsDraws = [out, samples, seed, minSweeps, maxSweeps, chain].some(
    (flag) => flag !== undefined,
  );
  const { graph, quotas, prefer, notes, tell } = await readProblem(file, files);
  requireRoom('out', out, graph.users * rules.samples);
  const options = { z, quotas, prefer };

  const bounds = messagePassing(graph, options);
  const [space, draws] = await withInterruption('Nothing is written.', async (signal, display) => {
    const onProgress = (progress: SolutionProgress): void => {
      const fraction = progress.stage === 'draws' ? progress.done / rules.samples : 0;
      display.show(fraction, progressText(progress, rules.samples));
    };
    const space = await solutionSpaceAsync(graph, options, { signal, onProgress });
    if (!wantsDraws) return [space] as const;
    return [
      space,
      await sampleMatchingsAsync(graph, { ...options, ...rules }, { signal, onProgress }),
    ] as const;
  });
  const [firstDraw] = draws ?? [];
  const unknown = notesOnUnknown(graph, 'server', space.unknownServers);
  new Set([...unknown, ...space.notes, ...(firstDraw?.notes ?? [])]).forEach(tell);
  if (draws && out === STANDARD_STREAM) await printRows(rowsOfDraws(draws));
  else if (draws && out !== undefined) writeMatchings(draws, out);
  else if (draws && !json) tell('--out FILE writes the draws, and --out - prints them');

  const facts = draws && drawFacts(draws, rules.seed);
  if (json) {
    const { users, servers, edges } = graph;
    const lists = listsOf(graph, out === undefined ? draws : undefined, rules.samples);
    const { chances, notes: _own, ...numbers } = space;
    printJson({
      ...{ users, servers, edges, ...numbers, messagePassing: bounds, draws: facts },
      ...{ chances: Array.from(chances), ...lists, ...storageOf(graph).shown, notes },
    });
    return;
  }
  const lines = solutionsSummary(graph, placesOf(graph, z, quotas), space, bounds, facts);
  if (out === STANDARD_STREAM) lines.forEach(say);
  else printLines(lines);
}
