import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathWord } from '../base/command.js';
import { ZMatchError } from '../base/errors.js';
import { parseValue, schemas } from '../base/options.js';
import { type Request, sourcesOf } from '../plan/request.js';
import { SampleStore } from '../plan/samples.js';
import type { Damage } from './damage.js';
import { DEGREES_FILE, MANIFEST_FILE, type Manifest, readManifest } from './manifest.js';
import { readSamples } from './read-samples.js';

export interface Run {
  manifest: Manifest;
  store: SampleStore;
  damage: Damage[];
  /** The sweeps that lack samples. */
  unfinished: Manifest['sweeps'];
}

export function requireManifest(folder: string): Manifest {
  const manifest = readManifest(parseValue('folder', schemas.path, folder));
  if (manifest !== undefined) return manifest;
  const cause = existsSync(folder) ? `it has no ${MANIFEST_FILE}` : 'it does not exist';
  throw new ZMatchError('bad-data', `${folder} is not a run folder: ${cause}`);
}

export function isFinished({ grids, samples, measure }: Request, store: SampleStore): boolean {
  const all = { first: 0, end: samples };
  return sourcesOf(grids).every((source) => store.missing(source, all, measure).length === 0);
}

/** It changes nothing, and works while a sweep is writing. */
export async function readRun(folder: string): Promise<Run> {
  const manifest = requireManifest(folder);
  const store = new SampleStore();
  const { damage } = await readSamples(folder, manifest, store);
  const unfinished = manifest.sweeps.filter((sweep) => !isFinished(sweep, store));
  return { manifest, store, damage, unfinished };
}

/** The whole command line of one of the run's sweeps, but for `--out`. */
export function commandOf(
  manifest: Pick<Manifest, 'gamma' | 'degrees'>,
  sweep: Request,
  folder: string,
  quote: (path: string) => string = pathWord,
): string {
  const degrees = manifest.degrees ? ` --degrees ${quote(join(folder, DEGREES_FILE))}` : '';
  return `${sweep.command} --gamma ${sweep.gamma ?? manifest.gamma}${degrees}`;
}
