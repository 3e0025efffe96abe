/** Every sample of a run, as a row. */

import { appendFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import * as v from 'valibot';
import { numbersLine } from '../base/csv.js';
import { invalidOption } from '../base/errors.js';
import { promisesOtherThan } from '../base/file-names.js';
import { pick } from '../base/pick.js';
import { TABLES } from '../ensembles/parameters.js';
import { refuseReadOnly, replaceFile } from '../host/disk/replace-file.js';
import { parseOptions, schemas } from '../input/options.js';
import { MEASURES } from '../measures/list.js';
import { headingOf } from '../measures/own.js';
import { columnsOf } from '../measures/point-result.js';
import { ownColumns } from '../methods/columns.js';
import { methodOf } from '../methods/list.js';
import { FIELDS, placeOf, shownIn } from '../model/point.js';
import { sourceOf } from '../plan/request.js';
import { describeDamage } from './damage.js';
import { MANIFEST_FILE, tableFile } from './manifest.js';
import { SAMPLES_FOLDER } from './read-samples.js';
import { type Run, readRun } from './reader.js';
import { DISTRIBUTIONS_FILE, demandsOf, RESULTS_FILE, THRESHOLDS_FILE } from './results.js';
import { curveKeyOf } from './rows.js';

export interface ExportOptions {
  /** A CSV file to write. */
  out?: string | undefined;
}

/** A value that was not measured for this sample is `null`. */
export type SampleRow = Record<string, number | null>;

export interface RunExport {
  columns: string[];
  /** Ordered by η, z, γ, N, k and the sample's index. It can be walked more than once. */
  samples: Iterable<SampleRow>;
  notes: string[];
}

const OWN_NAMES = [
  MANIFEST_FILE,
  SAMPLES_FOLDER,
  RESULTS_FILE,
  THRESHOLDS_FILE,
  DISTRIBUTIONS_FILE,
  ...[...TABLES.keys()].map(tableFile),
];
const CHUNK_LENGTH = 1e6;

function* samplesOf(
  { manifest, store }: Run,
  leading: string[],
  stored: string[],
): Generator<SampleRow> {
  const { exported } = methodOf(manifest);
  const blank = Object.fromEntries(
    [...(exported?.columns ?? []), ...stored.map(headingOf)].map((name) => [name, null]),
  );
  const demands = new Map(demandsOf(manifest).map((its) => [curveKeyOf(manifest, its.point), its]));
  for (const { point, samples } of demands.values()) {
    const source = sourceOf(manifest, point);
    const start = { ...pick<SampleRow>(placeOf(manifest, point), leading), sample: 0, ...blank };
    for (const range of store.present(source, { first: 0, end: samples })) {
      const columns = stored.map(
        (name) => [headingOf(name), store.values(source, [range], name)] as const,
      );
      for (let sample = range.first; sample < range.end; sample++) {
        const row: SampleRow = { ...start, sample };
        for (const [name, values] of columns) {
          const value = values[sample - range.first] as number;
          if (!Number.isNaN(value)) row[name] = value;
        }
        yield Object.assign(row, exported?.of(row, source, point));
      }
    }
  }
}

/** The CSV text, in pieces: a run may hold more than a string does. */
export function* csvOf({ columns, samples }: RunExport): Generator<string> {
  let text = `${columns.join()}\n`;
  for (const row of samples) {
    text += numbersLine(columns, row);
    if (text.length < CHUNK_LENGTH) continue;
    yield text;
    text = '';
  }
  yield text;
}

/**
 * Each sample of a run, finished or not. It changes nothing in the run.
 *
 * @example
 * for (const { users, k, capacity } of (await exportRun('my-run')).samples) console.log(users, k, capacity);
 */
export async function exportRun(folder: string, options: ExportOptions = {}): Promise<RunExport> {
  const { out } = parseOptions({ out: v.optional(schemas.path) }, options);
  if (out !== undefined) {
    if (OWN_NAMES.includes(String(relative(resolve(folder), resolve(out)).split(sep)[0]))) {
      throw invalidOption('out', `${out} belongs to the run; choose another name`);
    }
    if (promisesOtherThan(['csv'], out)) {
      throw invalidOption('out', `must name a CSV file, such as samples.csv, not ${out}`);
    }
    refuseReadOnly(out);
  }
  const run = await readRun(folder);
  const { sweeps } = run.manifest;
  const measures = MEASURES.filter((name) => sweeps.some(({ measure }) => measure.includes(name)));
  const stored = [...ownColumns(run.manifest), ...columnsOf(measures)];
  const grids = sweeps.flatMap(({ grids }) => grids);
  const leading = shownIn(grids, FIELDS).filter((name) => name !== 'gamma');
  const unfinished =
    run.unfinished.length > 0 ? ['the run is unfinished; these are the samples that it has'] : [];
  const result = {
    columns: [
      ...leading,
      'sample',
      ...(methodOf(run.manifest).exported?.columns ?? []),
      ...stored.map(headingOf),
    ],
    samples: { [Symbol.iterator]: () => samplesOf(run, leading, stored) },
    notes: [...unfinished, ...describeDamage(folder, run.damage)],
  };
  if (out !== undefined) {
    replaceFile(out, (file) => {
      for (const text of csvOf(result)) appendFileSync(file, text);
    });
  }
  return result;
}
