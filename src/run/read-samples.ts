/** Reading the sample files of a run. */

import { createReadStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, wrapError } from '../base/errors.js';
import type { Settings } from '../plan/request.js';
import type { Damage } from './damage.js';
import { decodeRecord, isTorn, type SampleRecord } from './records.js';
import { describeSetting, differingSetting, type Stamp, stampOf } from './stamp.js';

export const SAMPLES_FOLDER = 'samples';
export const SAMPLES_SUFFIX = '.jsonl';
const NEWLINE = 10;
const BYTE_ORDER_MARK = Buffer.from('\uFEFF');

/** Drops what a Windows editor or a checkout adds to a line. */
function trim(line: Buffer): Buffer {
  const start = line.subarray(0, 3).equals(BYTE_ORDER_MARK) ? 3 : 0;
  return line.subarray(start, line.findLastIndex((byte) => ![9, 13, 32].includes(byte)) + 1);
}

/** Bytes, not text: the checksum is over bytes, and only the bytes show a missing last line end. */
async function* linesOf(path: string): AsyncGenerator<{ bytes: Buffer; ended: boolean }> {
  let parts: Buffer[] = [];
  for await (let chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE)) {
      yield { bytes: trim(Buffer.concat([...parts, chunk.subarray(0, end)])), ended: true };
      parts = [];
      chunk = chunk.subarray(end + 1);
    }
    parts.push(chunk);
  }
  yield { bytes: trim(Buffer.concat(parts)), ended: false };
}

export async function sampleFiles(folder: string): Promise<string[]> {
  const path = join(folder, SAMPLES_FOLDER);
  const names = await readdir(path).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return [];
    throw wrapError(error, `cannot read ${path}`);
  });
  const ours = names.filter((name) => name.endsWith(SAMPLES_SUFFIX) && !name.startsWith('.'));
  return ours.sort().map((name) => `${SAMPLES_FOLDER}/${name}`);
}

/**
 * Adds the sound records to `store`, and lists the others. A torn last line is no damage.
 * `stranger` is the settings of a record from another run, if there is one.
 */
export async function readSamples(
  folder: string,
  settings: Settings,
  store: { add(record: SampleRecord, line: Buffer): unknown },
  signal?: AbortSignal,
): Promise<{ damage: Damage[]; stranger: Stamp | undefined }> {
  const stamp = stampOf(settings);
  const damage: Damage[] = [];
  let stranger: Stamp | undefined;
  for (const file of await sampleFiles(folder)) {
    let line = 0;
    try {
      for await (const { bytes, ended } of linesOf(join(folder, file))) {
        if (signal?.aborted) break;
        line++;
        if (bytes.length === 0) continue;
        const record = decodeRecord(bytes);
        if (typeof record === 'string') {
          if (ended || !isTorn(bytes)) damage.push({ file, line, reason: record });
          continue;
        }
        const setting = differingSetting(record, stamp);
        if (setting === undefined) {
          await store.add(record, bytes);
        } else {
          damage.push({
            file,
            line,
            reason: `it belongs to a run with ${describeSetting(record, setting)}`,
          });
          stranger = record;
        }
      }
    } catch (error) {
      throw wrapError(error, `cannot read ${join(folder, file)}${line ? `, line ${line}` : ''}`);
    }
    signal?.throwIfAborted();
  }
  return { damage, stranger };
}
