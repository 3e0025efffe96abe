import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { flagOf } from '../base/command.js';
import { ZMatchError } from '../base/errors.js';
import { setIn, TABLES } from '../ensembles/parameters.js';
import { pathWord } from '../host/disk/path-word.js';
import { parseValue, schemas } from '../input/options.js';
import { type Request, type Settings, sourcesOf } from '../plan/request.js';
import { SampleStore } from '../plan/samples.js';
import type { Damage } from './damage.js';
import { MANIFEST_FILE, type Manifest, readManifest, tableFile } from './manifest.js';
import { readSamples } from './read-samples.js';

/** Where the folder of a reproduction keeps its runs. */
export const RUNS_FOLDER = 'runs';

export interface Run {
  manifest: Manifest;
  store: SampleStore;
  damage: Damage[];
  /** The sweeps that lack samples. */
  unfinished: Manifest['sweeps'];
}

const MOST_NAMED = 20;

/** Names the run that holds `path`, or those that it holds, as the folder of `reproduce` does. */
function runsNear(path: string): string {
  const entriesOf = (folder: string): string[] => {
    try {
      return readdirSync(folder).map((name) => join(folder, name));
    } catch {
      return [];
    }
  };
  const runs = [dirname(path), ...entriesOf(path), ...entriesOf(join(path, RUNS_FOLDER))].filter(
    (folder) => existsSync(join(folder, MANIFEST_FILE)),
  );
  const [first] = runs;
  if (first === undefined) return '';
  const others = runs.filter((run) => run !== first).map((run) => basename(run));
  return `; give a run instead, such as ${first}${others.length > 0 ? ` (beside it: ${others.slice(0, MOST_NAMED).join(', ')})` : ''}`;
}

export function requireManifest(folder: string): Manifest {
  const path = parseValue('folder', schemas.path, folder);
  const isFile = existsSync(path) && statSync(path).isFile();
  const manifest = isFile ? undefined : readManifest(path);
  if (manifest !== undefined) return manifest;
  const cause = existsSync(folder)
    ? `it has no ${MANIFEST_FILE}${runsNear(folder)}`
    : 'it does not exist';
  throw new ZMatchError('bad-data', `${folder} is not a run folder: ${cause}`);
}

export function isFinished(
  settings: Settings,
  { grids, samples, measure }: Request,
  store: SampleStore,
): boolean {
  const all = { first: 0, end: samples };
  return sourcesOf(settings, grids).every(
    (source) => store.missing(source, all, measure).length === 0,
  );
}

/** It changes nothing, and works while a sweep is writing. */
export async function readRun(folder: string): Promise<Run> {
  const manifest = requireManifest(folder);
  const store = new SampleStore();
  const { damage } = await readSamples(folder, manifest, store);
  const unfinished = manifest.sweeps.filter((sweep) => !isFinished(manifest, sweep, store));
  return { manifest, store, damage, unfinished };
}

/** The whole command line of one of the run's sweeps, but for `--out`. It names the run's copies of its tables, but for `originals`. */
export function commandOf(
  manifest: Settings & { gamma: string },
  sweep: Request,
  folder: string,
  quote: (path: string) => string = pathWord,
  originals: Record<string, string> = {},
): string {
  const tables = setIn(manifest, TABLES.keys()).map(
    ([name]) => ` ${flagOf(name)} ${quote(originals[name] ?? join(folder, tableFile(name)))}`,
  );
  return `${sweep.command} --gamma ${sweep.gamma ?? manifest.gamma}${tables.join('')}`;
}
