import { join } from 'node:path';
import { folderWith, ROOT } from '../support.js';

export const ER_MODEL = join(ROOT, 'bench', 'graphs', 'er-model.mjs');
export const TINY = { users: 20, k: 2, samples: 4, threads: 1 };

/** A model of these lines in a new folder, with `others` beside it, and a name for its run. */
export function modelOf(lines, others = {}) {
  const folder = folderWith({ 'm.mjs': [lines].flat().join('\n'), ...others });
  return { model: join(folder, 'm.mjs'), out: join(folder, 'run') };
}
