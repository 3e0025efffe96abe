import { resolve } from 'node:path';
import * as v from 'valibot';
import { invalidOption, ZMatchError } from '../base/errors.js';
import { listOf, parseOptions, parseValue, schemas } from '../input/options.js';
import { methodOf } from '../methods/list.js';
import { SampleStore } from '../plan/samples.js';
import { describeDamage } from './damage.js';
import { conflict, type Entry, isNewRun } from './entry.js';
import { type FolderStatus, folderStatus } from './folder-status.js';
import { type Manifest, readManifest } from './manifest.js';
import { readSamples } from './read-samples.js';
import { requireManifest } from './reader.js';
import { describeSetting, differingSetting, stampOf } from './stamp.js';
import { RunWriter } from './writer.js';

export interface MergeOptions {
  /** A new folder, or a run to add to; it may be one of those merged. */
  out: string;
  /** The γ of the merged `results.csv`. It is needed only where the runs differ in theirs. */
  gamma?: number | string | undefined;
}

interface Part {
  folder: string;
  manifest: Manifest;
}

const mergeOptions = { out: schemas.path, gamma: v.optional(schemas.gamma) };
const WRITE_BYTES = 1e6;

/** `parts` has at least one run. */
function entryOfAll(parts: Part[], gamma: string | undefined): Entry {
  const first = parts[0] as Part;
  const { format, sweeps, gamma: firstGamma, ...settings } = first.manifest;
  for (const { folder, manifest } of parts) {
    const stamps = [stampOf(settings), stampOf(manifest)] as const;
    const setting = differingSetting(...stamps);
    if (setting !== undefined) {
      const [one, other] = stamps.map((stamp) => describeSetting(stamp, setting));
      const message = `${first.folder} has ${one}, and ${folder} has ${other}; they are not parts of one run`;
      throw new ZMatchError('run-conflict', message);
    }
    if (!methodOf(settings).perGamma && gamma === undefined && manifest.gamma !== firstGamma) {
      const problem = `is needed, since ${first.folder} has γ = ${firstGamma} and ${folder} has ${manifest.gamma}; give the value that the results should have`;
      throw conflict('gamma', problem);
    }
  }
  const all = parts.flatMap(({ manifest }) => manifest.sweeps);
  return { settings, gamma: gamma ?? firstGamma, gammaIsGiven: true, sweeps: all };
}

/** Copies the records that add something to the store. */
async function copyNew(
  { folder, manifest }: Part,
  store: SampleStore,
  run: RunWriter,
): Promise<void> {
  let text = '';
  await readSamples(folder, manifest, {
    async add(record, line) {
      if (store.add(record)) text += `${line}\n`;
      if (text.length < WRITE_BYTES) return;
      await run.appendLines(text);
      text = '';
    },
  });
  await run.appendLines(text);
}

/**
 * Joins runs of the same settings, such as shards in separate folders, and gives the status of the
 * result. A sample that several hold counts once. If the runs contradict each other, nothing changes.
 *
 * @example
 * (await merge(['part0', 'part1'], { out: 'whole' })).complete;
 */
export async function merge(
  runs: string | readonly string[],
  options: MergeOptions,
): Promise<FolderStatus & { notes: string[] }> {
  const folders = parseValue('runs', listOf(schemas.path), runs);
  if (folders.length === 0) throw invalidOption('runs', 'must name at least one run folder');
  const { out, gamma } = parseOptions(mergeOptions, options);
  const inputs = folders.map((folder) => ({ folder, manifest: requireManifest(folder) }));
  const existing = (await isNewRun(out)) ? undefined : readManifest(out);
  const entry = entryOfAll(
    [...(existing ? [{ folder: out, manifest: existing }] : []), ...inputs],
    gamma,
  );
  const others = inputs.filter(({ folder }) => resolve(folder) !== resolve(out));

  const notes: string[] = [];
  const store = new SampleStore();
  const run = new RunWriter({ folder: out, entry, store, tell: (news) => notes.push(...news) });
  try {
    await run.open();
    // A first reading finds any sample with two values before anything is written.
    const trial = store.copy();
    for (const { folder, manifest } of others) {
      notes.push(...describeDamage(folder, (await readSamples(folder, manifest, trial)).damage));
    }
    await run.begin();
    for (const part of others) await copyNew(part, store, run);
    await run.finish();
  } finally {
    await run.close();
  }
  return { ...(await folderStatus(out)), notes };
}
