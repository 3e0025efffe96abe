/** Each point has graphs of its own. A sample is the capacity of one, with any measures. */

import { invalidOption } from '../base/errors.js';
import { mapWithPauses } from '../host/map-with-pauses.js';
import { schemas } from '../input/options.js';
import { EXACT_COUNT } from '../measures/kind.js';
import { modelColumns } from '../measures/own.js';
import { summarise } from '../measures/point-result.js';
import { linesOf } from '../model/lines.js';
import type { Kind } from './kind.js';

export const grid: Kind = {
  help: 'new graphs at each point (default)',
  coversEveryK: false,
  check({ gamma }) {
    if (gamma.length === 1) return;
    const others = 'analyze gives any other γ from the same run';
    throw invalidOption('gamma', `takes a list only with the threshold method; ${others}`);
  },
  pick: { name: 'k', symbol: 'k', range: schemas.k, of: ({ k }) => k },
  columns: { capacity: EXACT_COUNT, places: EXACT_COUNT },
  columnsFor: (family) => ['capacity', ...modelColumns(family)],
  specOf: () => ({}),
  rowsOf: (point, { column, measures, gamma, family }) => ({
    gridPoints: [summarise(point, column, measures, gamma, family)],
  }),
  printed: ['points', 'original', 'originals'],
  async fit(study, { along, ...choices }) {
    if (study.gridPoints.length === 0) return { transitions: [] };
    const [{ gridTransition }, { capacityScalings }] = await Promise.all([
      import('../transitions/of-grid.js'),
      import('../transitions/capacities.js'),
    ]);
    const lines = linesOf(study.gridPoints, along);
    return {
      capacityFits: await capacityScalings(
        study,
        study.gridPoints,
        lines.map(({ line }) => line),
      ),
      transitions: await mapWithPauses(lines, ({ line, points }) =>
        gridTransition(study, line, points, choices),
      ),
    };
  },
  quoted: { fit: 'scalingFit', name: 'scaling fit' },
};
