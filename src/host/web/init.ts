import { ZMatchError } from '../../base/errors.js';
import { loadHighs } from './background.js';
import { useCore } from './binding.js';
import type { Init } from './init-type.js';
import { coreModule } from './modules.js';
import { show } from './values.js';
import { wantWorkers } from './workers.js';

export const init: Init = async (options = {}) => {
  const isKnown = ([name, value]: [string, unknown]): boolean =>
    ['highs', 'workers'].includes(name) && (value === undefined || typeof value === 'boolean');
  if (typeof options !== 'object' || options === null || !Object.entries(options).every(isKnown)) {
    const message = `init takes highs and workers, each true or false, not ${show(options)}`;
    throw new ZMatchError('invalid-option', message);
  }
  const { highs = true, workers } = options;
  if (workers !== undefined) wantWorkers(workers);
  await Promise.all([coreModule().then(useCore), highs && loadHighs()]);
};
