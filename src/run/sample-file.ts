import { randomBytes } from 'node:crypto';
import { type FileHandle, mkdir, open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { wrapError, ZMatchError } from '../base/errors.js';
import { SAMPLES_FOLDER, SAMPLES_SUFFIX } from './read-samples.js';

/** Bounds what a power cut can lose. A killed process loses nothing that it has written. */
const SYNC_INTERVAL_MS = 2000;

/**
 * A new sample file, made at the first write. No later sweep appends to it, so a torn record
 * stays the last of its file.
 */
export class SampleFile {
  readonly #path: string;
  #handle: FileHandle | undefined;
  /** When the oldest text was written that may not be on disk yet. */
  #unsyncedSince = Infinity;

  constructor(folder: string) {
    const time = new Date().toISOString().replace(/[-:.]/g, '');
    const name = `${time}-${randomBytes(4).toString('hex')}${SAMPLES_SUFFIX}`;
    this.#path = join(folder, SAMPLES_FOLDER, name);
  }

  /** Call it regularly, with empty text too: it also keeps the disk up to date. */
  async append(text: string): Promise<void> {
    try {
      if (text !== '') {
        if (this.#handle === undefined) {
          await mkdir(dirname(this.#path), { recursive: true });
          this.#handle = await open(this.#path, 'ax');
        }
        await this.#handle.appendFile(text);
        this.#unsyncedSince = Math.min(this.#unsyncedSince, performance.now());
      }
      if (performance.now() - this.#unsyncedSince > SYNC_INTERVAL_MS) {
        this.#unsyncedSince = Infinity;
        await this.#handle?.datasync();
      }
    } catch (error) {
      throw this.#failure(error);
    }
  }

  async close(): Promise<void> {
    const handle = this.#handle;
    this.#handle = undefined;
    try {
      await handle?.datasync().finally(() => handle.close());
    } catch (error) {
      throw this.#failure(error);
    }
  }

  #failure(cause: unknown): ZMatchError {
    const { message } = wrapError(cause, `cannot write ${this.#path}`);
    const advice = 'the samples written so far are kept, and the same sweep resumes from them';
    return new ZMatchError('io', `${message}; ${advice}`, { cause });
  }
}
