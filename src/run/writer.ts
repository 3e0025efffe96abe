import { join } from 'node:path';
import { replaceFile } from '../host/disk/replace-file.js';
import type { FileLock } from '../host/native.js';
import type { SampleBatch, SampleStore } from '../plan/samples.js';
import type { Shard } from '../plan/shard.js';
import { type Entry, enter, isNewRun, readAgreeingManifest, readAgreeingSamples } from './entry.js';
import { atGate, claim } from './locks.js';
import { type Manifest, readManifest } from './manifest.js';
import { readSamples } from './read-samples.js';
import { isFinished } from './reader.js';
import { encodeRecord } from './records.js';
import { resultsOf } from './results.js';
import { resultFiles } from './results-csv.js';
import { SampleFile } from './sample-file.js';
import { type Stamp, stampOf } from './stamp.js';

export interface Writing {
  folder: string;
  entry: Entry;
  shard?: Shard | undefined;
  store: SampleStore;
  tell: (notes: string[]) => void;
  signal?: AbortSignal | undefined;
}

/**
 * One writer's hold on a run folder: `open`, `begin`, `append`, `finish`, and always `close`.
 * Nothing changes before `begin`, so a sweep that is refused leaves no trace.
 */
export class RunWriter {
  readonly #job: Writing;
  readonly #stamp: Stamp;
  readonly #file: SampleFile;
  #lock: FileLock | undefined;
  #manifest: Manifest | undefined;

  constructor(job: Writing) {
    this.#job = job;
    this.#stamp = stampOf(job.entry.settings);
    this.#file = new SampleFile(job.folder);
  }

  /** Takes an existing run, and reads its samples into the store. */
  async open(): Promise<void> {
    if (!(await isNewRun(this.#job.folder))) await this.#take();
  }

  /** Enters the sweeps in the run's manifest. */
  async begin(): Promise<void> {
    const { folder, entry, tell, signal } = this.#job;
    if (this.#lock === undefined) await this.#take();
    const { manifest, notes } = await atGate(folder, () => enter(folder, entry), signal);
    this.#manifest = manifest;
    tell(notes);
  }

  append(batches: readonly SampleBatch[]): Promise<void> {
    return this.appendLines(batches.map((batch) => encodeRecord(this.#stamp, batch)).join(''));
  }

  /** For records that another run holds. */
  appendLines(text: string): Promise<void> {
    return this.#file.append(text);
  }

  /** Writes the results, and says whether it did: a shard does so only once all have ended. */
  async finish(): Promise<boolean> {
    const { folder, entry, shard, store, tell, signal } = this.#job;
    await this.#file.close();
    // Each shard reads after it has closed its file, so the last one sees them all.
    if (shard !== undefined) {
      await readSamples(folder, entry.settings, store, signal);
      if (!entry.sweeps.every((sweep) => isFinished(entry.settings, sweep, store))) return false;
    }
    const manifest = (shard && readManifest(folder)) ?? (this.#manifest as Manifest);
    const { rows, notes } = await resultsOf(manifest, store, signal);
    for (const [name, text] of resultFiles(rows, manifest)) replaceFile(join(folder, name), text);
    tell(notes);
    return true;
  }

  async close(): Promise<void> {
    try {
      await this.#file.close();
    } finally {
      this.#lock?.release();
    }
  }

  async #take(): Promise<void> {
    const { folder, entry, shard, store, tell, signal } = this.#job;
    const manifest = readAgreeingManifest(folder, entry);
    this.#lock = await atGate(folder, () => claim(folder, shard), signal);
    if (!this.#lock.enforced) {
      tell([
        `${folder} cannot be locked here, so a second writer of the same samples is not refused`,
      ]);
    }
    tell(await readAgreeingSamples(folder, manifest, entry.settings, store, signal));
  }
}
