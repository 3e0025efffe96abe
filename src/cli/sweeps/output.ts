/** What `sweep` prints of its own samples. */

import { additionsOf } from '../../ensembles/parameters.js';
import { methodOf } from '../../methods/list.js';
import type { Plan } from '../../plan/plan.js';
import { sourceKeyOf, sourcesOf } from '../../plan/request.js';
import { countOf } from '../../plan/samples.js';
import { shareOf } from '../../plan/shard.js';
import { thresholdsTable } from '../../report/data-tables.js';
import { originalTable } from '../../report/original-table.js';
import { sweepTable } from '../../report/sweep-table.js';
import { tableText } from '../../report/table.js';
import { tailsTable } from '../../report/tails/tables.js';
import type { AnySweepResult } from '../../sweep/sweep.js';

export function sweepLines(plans: readonly Plan[], result: AnySweepResult): string[] {
  const each = (value: (plan: Plan) => unknown): string => [...new Set(plans.map(value))].join(',');
  const { perGamma, coversEveryK } = methodOf(result);
  const gamma = each((plan) => (perGamma ? plan.request.gamma : plan.gamma));
  const [samples, shard] = [each(({ request }) => request.samples), plans[0]?.shard];
  const unit = coversEveryK ? 'size' : 'point';
  const part = shard ? `; only shard ${shard.index}/${shard.count} of them` : '';
  const named = result.ensemble === 'own' ? [] : [result.ensemble];
  return [
    `Ensemble ${[...named, ...additionsOf(result)].join(', ')}, γ = ${gamma}, seed ${result.seed}, samples per ${unit}: ${samples}${part}`,
    '',
    ...(result.distributions ? [] : [...sweepTable(result.points, result), '']),
    ...[
      ...thresholdsTable(result),
      ...originalTable(result),
      ...tailsTable(result.distributions ?? []),
    ].flatMap(tableText),
  ];
}

export function reusedSamples(plans: readonly Plan[], { computedSamples }: AnySweepResult): number {
  const wanted = new Map<string, number>();
  for (const plan of plans) {
    const share = shareOf(plan);
    for (const source of sourcesOf(plan.settings, plan.request.grids)) {
      const key = sourceKeyOf(source);
      wanted.set(key, Math.max(countOf([share(source)]), wanted.get(key) ?? 0));
    }
  }
  return Math.max(0, [...wanted.values()].reduce((sum, count) => sum + count, 0) - computedSamples);
}
