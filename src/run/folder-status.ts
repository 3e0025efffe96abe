import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathWord } from '../host/disk/path-word.js';
import { type Point, placeOf } from '../model/point.js';
import { type Settings, sourceOf } from '../plan/request.js';
import type { Range } from '../plan/samples.js';
import type { Damage } from './damage.js';
import { commandOf, readRun } from './reader.js';
import { demandsOf, RESULTS_FILE } from './results.js';
import { curveKeyOf } from './rows.js';

interface SampleCounts {
  /** Stored, with every measure that was asked of them. */
  samplesDone: number;
  samplesWanted: number;
}

export interface FolderStatus extends Settings, SampleCounts {
  /** The version of the folder's format. */
  format: number;
  /** The γ of `results.csv`. */
  gamma: number;
  /** Whether no sample is missing, and `results.csv` exists. */
  complete: boolean;
  /** With the threshold method, each has a γ, and the points of a curve share their samples. */
  points: (Point & SampleCounts & { gamma?: number })[];
  /** Records that are left out. A sweep computes their samples again. */
  damage: Damage[];
  /** The command lines that would complete the run. */
  resume: string[];
}

/** The number of samples that are in at least one of the ranges. */
function sizeOfUnion(ranges: Range[]): number {
  let [size, reached] = [0, 0];
  for (const { first, end } of ranges.toSorted((a, b) => a.first - b.first)) {
    size += Math.max(0, end - Math.max(first, reached));
    reached = Math.max(reached, end);
  }
  return size;
}

/** What the folder itself says of the run. */
export async function folderStatus(folder: string): Promise<FolderStatus> {
  const { manifest, store, damage, unfinished } = await readRun(folder);
  const { sweeps, gamma, ...identity } = manifest;
  const lacksOnlyResults = unfinished.length === 0 && !existsSync(join(folder, RESULTS_FILE));
  const pending = lacksOnlyResults ? sweeps.slice(-1) : unfinished;

  const counted = new Map<string, SampleCounts>();
  const points = demandsOf(manifest).map(({ point, asked, samples }) => {
    const missing = asked.flatMap((its) =>
      store.missing(sourceOf(manifest, point), { first: 0, end: its.samples }, its.measure),
    );
    const counts = { samplesDone: samples - sizeOfUnion(missing), samplesWanted: samples };
    counted.set(curveKeyOf(manifest, point), counts);
    return { ...placeOf(manifest, point), ...counts };
  });
  const total = (name: keyof SampleCounts): number =>
    [...counted.values()].reduce((sum, counts) => sum + counts[name], 0);
  return {
    ...identity,
    gamma: Number(gamma),
    complete: pending.length === 0,
    samplesDone: total('samplesDone'),
    samplesWanted: total('samplesWanted'),
    points,
    damage,
    resume: pending.map(
      (sweep) => `${commandOf(manifest, sweep, folder)} --out ${pathWord(folder)}`,
    ),
  };
}
