/** What `solutions` does, apart from its flags. */

import { type ProblemFiles, readProblem } from '../../files/read-problem.js';
import { requireRoom, rowsOfDraws, writeMatchings } from '../../files/write/assignment.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import { requireHeap } from '../../host/memory.js';
import { parseOptions } from '../../input/options.js';
import { notesOnUnknown } from '../../solve/near-misses.js';
import { textsOf } from '../../solve/notes.js';
import { pose } from '../../solve/problem.js';
import { passMessages } from '../../solve/solutions/message-passing.js';
import type { SolutionProgress } from '../../solve/solutions/options.js';
import { drawFacts } from '../../solve/solutions/overlap.js';
import {
  type Draw,
  drawInBackground,
  drawOptions,
} from '../../solve/solutions/sample-matchings.js';
import { countInBackground } from '../../solve/solutions/solution-space.js';
import { withInterruption } from '../interruptible.js';
import { note, printJson, printLines, say } from '../output.js';
import { solutionsSummary } from './solutions-summary.js';
import { checkOutput, controls, type OutputFlags, printRows } from './terminal.js';

type DrawFlags = Partial<Record<keyof typeof drawOptions, unknown>>;
type SolutionsFlags = ProblemFiles & OutputFlags & DrawFlags & { z: number };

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
  const { out, prints } = checkOutput(file, flags);
  const { z, json, samples, seed, minSweeps, maxSweeps, chain } = flags;
  const given = { samples, seed, minSweeps, maxSweeps, chain };
  const rules = parseOptions(drawOptions, given);
  const wantsDraws = [flags.out, ...Object.values(given)].some((flag) => flag !== undefined);
  const { graph, terms, notes: onFiles } = await readProblem(file, flags, controls);
  requireRoom('out', out, graph.users * rules.samples);

  const problem = pose(graph, { ...terms, z });
  const bounds = passMessages(problem);
  const [space, draws] = await withInterruption('Nothing is written.', async (signal, display) => {
    const onProgress = (progress: SolutionProgress): void => {
      const fraction = progress.stage === 'draws' ? progress.done / rules.samples : 0;
      display.show(fraction, progressText(progress, rules.samples));
    };
    const space = await countInBackground(problem, { signal, onProgress });
    if (!wantsDraws) return [space] as const;
    return [space, await drawInBackground(problem, rules, { signal, onProgress })] as const;
  });
  const [firstDraw] = draws ?? [];
  const unknown = textsOf(notesOnUnknown(problem));
  const onResults = new Set([...unknown, ...space.notes, ...(firstDraw?.notes ?? [])]);
  onResults.forEach(note);
  if (draws && prints) await printRows(rowsOfDraws(draws));
  else if (draws && out !== undefined) writeMatchings(draws, out);
  else if (draws && !json) note('--out FILE writes the draws, and --out - prints them');

  const facts = draws && drawFacts(draws, rules.seed);
  if (json) {
    const { users, servers, edges } = graph;
    const lists = listsOf(graph, out === undefined ? draws : undefined, rules.samples);
    const { chances, notes: _own, ...numbers } = space;
    const notes = [...textsOf(onFiles), ...onResults];
    printJson({
      ...{ users, servers, edges, ...numbers, messagePassing: bounds, draws: facts },
      ...{ chances: Array.from(chances), ...lists, ...storageOf(graph).shown, notes },
    });
    return;
  }
  const lines = solutionsSummary(problem, space, bounds, facts);
  if (prints) lines.forEach(say);
  else printLines(lines);
}
