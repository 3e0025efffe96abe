/** The given graph beside its shuffles. */

import { counted, someOf } from '../base/format.js';
import { quantitiesOf } from '../measures/point-result.js';
import { AXIS_NAMES, cellsOf, shownIn, symbolOf } from '../model/point.js';
import type { ComparedField, Original, Originals } from '../sweep/original.js';
import { distanceCell, estimateCell } from './cells.js';
import type { Table } from './table.js';

const HEADINGS = new Map<string, string>([
  ['capacityDensity', 'C/N'],
  ['energyDensity', 'H/N'],
  ...quantitiesOf().map(([field, { heading }]) => [field, heading] as const),
]);

function mixingText({ mixed, shuffles: { keptFraction = 1 } }: Original): string {
  const kept = `a shuffle has ${(100 * keptFraction).toFixed(1)}% of the given edges`;
  if (mixed && keptFraction === 1)
    return 'No other graph has these degrees, so each shuffle is the given graph.';
  if (mixed === null)
    return `The samples are too few to show whether the swaps have mixed; ${kept}.`;
  return mixed
    ? `The swaps have mixed: ${kept}, as it had halfway.`
    : `The swaps have not mixed: ${kept}, and more swaps would lower that.`;
}

function driverText({ users, driverNodes, shuffles }: Original): string[] {
  if (driverNodes === undefined) return [];
  const unmatched = estimateCell(1 - shuffles.capacityDensity, shuffles.capacityDensityError);
  return [
    `The network has ${counted(driverNodes.length, 'driver node')} among ${users}, a share of ` +
      `${(driverNodes.length / users).toFixed(3)}; its shuffles leave a share of ${unmatched} unmatched.`,
    `One such set: ${someOf(driverNodes)}`,
  ];
}

export function originalTable({ original, originals = [] }: Originals): Table[] {
  if (original === undefined) return [];
  const shown = shownIn(originals, ['z', ...AXIS_NAMES]);
  const rows = originals.flatMap((own) =>
    (Object.keys(own.distances) as ComparedField[]).map((field) => [
      ...cellsOf(own, shown),
      String(HEADINGS.get(field)),
      String(Number(own[field]?.toPrecision(5))),
      estimateCell(own.shuffles[field] ?? null, own.shuffles[`${field}Error`] ?? null),
      distanceCell(own.distances[field] ?? null),
    ]),
  );
  return [
    {
      name: 'original',
      caption:
        "The given graph beside the mean of its shuffles. The distance is in a single shuffle's standard deviations.",
      columns: [...shown.map(symbolOf), 'quantity', 'given', 'shuffles', 'distance'],
      rows,
      notes: [mixingText(original), ...originals.flatMap(driverText)],
    },
  ];
}
