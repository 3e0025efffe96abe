import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type { Analysis } from '../analysis/analyze.js';
import { formatCommand } from '../base/command.js';
import { LIMITS } from '../base/limits.js';
import { SCALES, type Scale } from '../base/option-values.js';
import { VERSION } from '../host/installation.js';
import { oneOf, parseOptions, schemas, whole } from '../input/options.js';
import type { CapacityDistribution } from '../methods/kind.js';
import { type ReportFiles, writePage } from '../report/write-page.js';
import { ANOTHER_MODEL } from '../run/entry.js';
import { isNewFolder } from '../run/new-folder.js';
import { RUNS_FOLDER } from '../run/reader.js';
import { type AnySweepResult, type SweepControls, sweep, sweepControls } from '../sweep/sweep.js';
import type { TransitionAlongK } from '../transitions/transition.js';
import { about, findingsOf } from './findings.js';
import { measureOverlaps } from './overlaps.js';
import { sectionsOf } from './sections.js';
import { solutionSections } from './solution-sections.js';
import { overlapPlanOf, stepsOf, type Topic } from './sweeps.js';
import { tailSection } from './tail-sections.js';

export interface ReproduceOptions {
  /** `'quick'` takes about a minute on two cores; `'paper'` has the paper's sizes. Default `'quick'`. */
  scale?: Scale | undefined;
  /** The folder of the report and its runs. Default `zmatch-runs/reproduce-quick`, or `-paper`. */
  out?: string | undefined;
  /** Default 1. */
  seed?: number | undefined;
  /** Default: every core. */
  threads?: number | undefined;
}

export interface Reproduction extends ReportFiles, Omit<Analysis<TransitionAlongK>, 'notes'> {
  /** The transitions whose `minDegreeFall` says where the heuristic begins to fail. */
  heuristicFalls: TransitionAlongK[];
  computedSamples: number;
}

const reproduceOptions = {
  scale: v.optional(oneOf(SCALES), 'quick'),
  out: v.optional(schemas.path),
  seed: schemas.seed,
  threads: v.optional(whole(1, LIMITS.threads)),
};

/**
 * Makes the counterparts of the paper's figures and tables, as one report. It runs several sweeps,
 * each announced by a note and with its own progress, and resumes like them.
 */
export async function reproduce(
  options: ReproduceOptions = {},
  controls: SweepControls = {},
): Promise<Reproduction> {
  const { scale, seed, threads, out } = parseOptions(reproduceOptions, options);
  parseOptions(sweepControls, controls);
  const folder = resolve(out ?? join('zmatch-runs', `reproduce-${scale}`));
  await isNewFolder(folder, 'the folder of a reproduction', () =>
    existsSync(join(folder, RUNS_FOLDER)),
  );

  const steps = stepsOf(scale);
  // Several cases share a folder on purpose.
  const onNote = (note: string): void => {
    if (!note.startsWith(ANOTHER_MODEL)) controls.onNote?.(note);
  };
  const results: { topic: Topic; result: AnySweepResult }[] = [];
  for (const [index, { topic, folder: run, options: grid }] of steps.entries()) {
    controls.onNote?.(`sweep ${index + 1} of ${steps.length}: ${topic}`);
    const result = await sweep(
      { ...grid, seed, threads, out: join(folder, RUNS_FOLDER, run) },
      { ...controls, onNote },
    );
    results.push({ topic, result });
  }
  controls.onNote?.('drawing matchings, for their overlaps');
  const plan = overlapPlanOf(scale);
  const overlaps = await measureOverlaps(plan, { seed, threads }, controls);
  const findings = await findingsOf(results.filter(({ result }) => !result.distributions));
  const tailsOf = (wanted: Topic): CapacityDistribution[] =>
    results.flatMap(({ topic, result }) => (topic === wanted && result.distributions) || []);
  controls.signal?.throwIfAborted();
  const files = await writePage(folder, {
    title: 'The z-matching transition of Kahlke, Fränzle and Hartmann, reproduced',
    seed,
    commands: [{ command: formatCommand('reproduce', { scale, seed }), version: VERSION }],
    notes:
      scale === 'quick'
        ? ['this is the quick scale, with smaller graphs and fewer samples than the paper']
        : [],
    sections: [
      ...sectionsOf(findings),
      ...solutionSections(about(findings, 'solutions'), plan, overlaps),
      tailSection(tailsOf('tails'), tailsOf('tails-along-k')),
    ],
  });
  return {
    ...files,
    transitions: about(findings, 'transition', 'gamma').map(({ transition }) => transition),
    capacityFits: about(findings, 'finite-size').flatMap(({ capacityFits }) => capacityFits),
    heuristicFalls: about(findings, 'fall').map(({ transition }) => transition),
    distributions: [...tailsOf('tails'), ...tailsOf('tails-along-k')],
    computedSamples: results.reduce((sum, { result }) => sum + result.computedSamples, 0),
  };
}
