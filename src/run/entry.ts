/** How sweeps enter a run's manifest, and what keeps them out. */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ZMatchError } from '../base/errors.js';
import { setIn, TABLES, valueIn } from '../ensembles/parameters.js';
import { pathWord } from '../host/disk/path-word.js';
import { removeFile, replaceFile } from '../host/disk/replace-file.js';
import { VERSION } from '../host/installation.js';
import { methodOf } from '../methods/list.js';
import { linesOf, lineTitle } from '../model/lines.js';
import type { Plan } from '../plan/plan.js';
import { pointsOf, type Request, type Settings } from '../plan/request.js';
import type { SampleStore } from '../plan/samples.js';
import { describeDamage } from './damage.js';
import { LOCK_FILE, LOCKS_FOLDER } from './locks.js';
import {
  FORMAT,
  MANIFEST_FILE,
  type Manifest,
  readManifest,
  tableFile,
  writeManifest,
} from './manifest.js';
import { isNewFolder } from './new-folder.js';
import { readSamples, sampleFiles } from './read-samples.js';
import { RESULTS_FILE } from './results.js';
import { differingSetting, type Stamp, stampOf } from './stamp.js';

export interface Entry extends Pick<Plan, 'settings' | 'gamma' | 'gammaIsGiven'> {
  sweeps: Manifest['sweeps'];
}

export function entryOf({ settings, gamma, gammaIsGiven, request }: Plan): Entry {
  return { settings, gamma, gammaIsGiven, sweeps: [{ version: VERSION, ...request }] };
}

/** Whether the folder is missing or empty. It is refused if it is no run either. */
export function isNewRun(folder: string): Promise<boolean> {
  const isRun = async (): Promise<boolean> =>
    [MANIFEST_FILE, LOCK_FILE, LOCKS_FOLDER].some((name) => existsSync(join(folder, name))) ||
    (await sampleFiles(folder)).length > 0;
  return isNewFolder(folder, 'a run folder', isRun);
}

export function conflict(option: string, problem: string): ZMatchError {
  return new ZMatchError('run-conflict', `${option} ${problem}`, { option });
}

export function changedModel(folder: string): ZMatchError {
  return conflict(
    'model',
    `has changed since the run in ${folder} began, in its text or in what it imports, so their samples may not mix; use another folder, or the run's copy, ${join(folder, tableFile('model'))}`,
  );
}

function requireAgreement(folder: string, run: Stamp, settings: Settings): void {
  const option = differingSetting(run, stampOf(settings));
  if (option === undefined) return;
  if (option === 'model' || (option === 'ensemble' && (run.model || settings.model))) {
    if (run.model && settings.model) throw changedModel(folder);
    const problem = run.model
      ? `is needed, since the run in ${folder} has one; its copy is ${join(folder, tableFile('model'))}`
      : `cannot join the run in ${folder}, which has none; use another folder`;
    throw conflict('model', problem);
  }
  throw conflict(
    option,
    TABLES.has(option)
      ? `must be the same as for the run in ${folder}; use its ${tableFile(option)}, or another folder`
      : `${valueIn(settings, option) ?? 'left out'} contradicts the run in ${folder}, which has ` +
          `${option} ${valueIn(run, option) ?? 'left out'}; use that value, or another folder`,
  );
}

export function readAgreeingManifest(folder: string, entry: Entry): Manifest | undefined {
  const manifest = readManifest(folder);
  if (manifest === undefined) return undefined;
  requireAgreement(folder, stampOf(manifest), entry.settings);
  const [stored, measured] = [manifest, entry.settings].map(({ model }) => model?.columns);
  if (!isDeepStrictEqual(stored, measured)) {
    throw conflict(
      'model',
      `measures other names or types here than in the run in ${folder}; use another folder`,
    );
  }
  if (!methodOf(manifest).perGamma && manifest.gamma !== entry.gamma && !entry.gammaIsGiven) {
    throw conflict(
      'gamma',
      `is needed, since the run in ${folder} has γ = ${manifest.gamma} and the default ` +
        `is ${entry.gamma}; give the value that its results should have`,
    );
  }
  return manifest;
}

/** Reads the run's samples into the store, and gives a note for each damaged record. */
export async function readAgreeingSamples(
  folder: string,
  manifest: Manifest | undefined,
  settings: Settings,
  store: SampleStore,
  signal?: AbortSignal,
): Promise<string[]> {
  const { damage, stranger } = await readSamples(folder, settings, store, signal);
  // Without a manifest, the samples say whose run this is.
  if (manifest === undefined && stranger) requireAgreement(folder, stranger, settings);
  return describeDamage(folder, damage);
}

function covers(wide: Request, narrow: Request): boolean {
  return (
    wide.samples >= narrow.samples &&
    narrow.measure.every((measure) => wide.measure.includes(measure)) &&
    isDeepStrictEqual(wide.grids, narrow.grids)
  );
}

function joined(
  manifest: Manifest | undefined,
  { settings, gamma, sweeps: added }: Entry,
): Manifest {
  const sweeps = added.reduce(
    (earlier, next) =>
      earlier.some((sweep) => covers(sweep, next))
        ? earlier
        : [...earlier.filter((sweep) => !covers(next, sweep)), next],
    manifest?.sweeps ?? [],
  );
  return { format: FORMAT, ...settings, gamma, sweeps };
}

export function hasEntered(manifest: Manifest | undefined, entry: Entry): boolean {
  return isDeepStrictEqual(manifest, joined(manifest, entry));
}

/** A sound copy is left as it is, since shards on other hosts may be reading it. */
export function keepTables(folder: string, settings: Settings): void {
  for (const [name, value] of setIn<unknown>(settings, TABLES.keys())) {
    const path = join(folder, tableFile(name));
    const text = String(TABLES.get(name)?.textOf(value));
    if (!existsSync(path) || readFileSync(path, 'utf8') !== text) replaceFile(path, text);
  }
}

export const ANOTHER_MODEL = 'this adds another model';

/** A flag that was forgotten takes its default, which is most likely another model. */
export function otherModelNotes(folder: string, request: Request): string[] {
  const modelsOf = (sweeps: readonly Request[]): string[] => [
    ...new Set(
      sweeps.flatMap(({ grids }) => linesOf(pointsOf(grids)).map(({ line }) => lineTitle(line))),
    ),
  ];
  const known = modelsOf(readManifest(folder)?.sweeps ?? []);
  const added = modelsOf([request]).filter((model) => !known.includes(model));
  if (known.length === 0 || added.length === 0) return [];
  const some = (models: string[]): string =>
    models
      .slice(0, 3)
      .map((model) => `(${model})`)
      .join(', ') + (models.length > 3 ? ' and more' : '');
  return [
    `${ANOTHER_MODEL}, ${some(added)}, to the run in ${folder}, which has ${some(known)}; ` +
      `a flag that is left out takes its default, and sweep --resume ${pathWord(folder)} continues a run as it is`,
  ];
}

/** Call it at the gate. */
export function enter(folder: string, entry: Entry): { manifest: Manifest; notes: string[] } {
  const before = readAgreeingManifest(folder, entry);
  const manifest = joined(before, entry);
  const notes: string[] = [];
  if (!methodOf(manifest).perGamma && before?.gamma !== manifest.gamma) {
    // Its pSat would pass for that of the new γ.
    removeFile(join(folder, RESULTS_FILE));
    if (before) notes.push(`the run's γ changes from ${before.gamma} to ${manifest.gamma}`);
  }
  if (!isDeepStrictEqual(before, manifest)) writeManifest(folder, manifest);
  keepTables(folder, manifest);
  return { manifest, notes };
}
