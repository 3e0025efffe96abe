/** What `sweep` prints of its own samples. */

import type { Plan } from '../plan/plan.js';
import { sourcesOf } from '../plan/request.js';
import { countOf } from '../plan/samples.js';
import { shareOf } from '../plan/shard.js';
import { thresholdsTable } from '../report/data-tables.js';
import { sweepTable } from '../report/sweep-table.js';
import { tableText } from '../report/table.js';
import type { AnySweepResult } from '../sweep/sweep.js';

export function sweepLines({ request, shard, ...plan }: Plan, result: AnySweepResult): string[] {
  const { samples, gamma = plan.gamma } = request;
  const each = result.method === 'grid' ? 'point' : 'size';
  const part = shard ? `; only shard ${shard.index}/${shard.count} of them` : '';
  return [
    `Ensemble ${result.ensemble}, γ = ${gamma}, seed ${result.seed}, samples per ${each}: ${samples}${part}`,
    '',
    ...sweepTable(result.points),
    '',
    ...thresholdsTable(result).flatMap(tableText),
  ];
}

export function reusedSamples(plan: Plan, { computedSamples }: AnySweepResult): number {
  return countOf(sourcesOf(plan.request.grids).map(shareOf(plan))) - computedSamples;
}
