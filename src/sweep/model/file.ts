/** Reads a model's file, and runs nothing. */

import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { invalidOption } from '../../base/errors.js';
import { readText } from '../../host/disk/read-text.js';
import { parsePath } from '../../input/options.js';
import type { ModelFile } from '../../plan/plan.js';

const MOST_BYTES = 5e6;

export const hashOf = (source: string): string => createHash('sha256').update(source).digest('hex');

export function readModelFile(model: string | URL, timeout: number | undefined): ModelFile {
  if (typeof model === 'function' || (typeof model === 'object' && !(model instanceof URL))) {
    throw invalidOption(
      'model',
      'must be the path or URL of a file, since each thread loads it, and the run keeps a copy',
    );
  }
  const path = parsePath('model', String(model).startsWith('file:') ? new URL(model) : model);
  const source = readText(path, MOST_BYTES);
  return { path, url: pathToFileURL(realpathSync(path)).href, source, timeout };
}
