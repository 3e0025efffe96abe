/** Every sample of a run, as a row. */

import { appendFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import * as v from 'valibot';
import { numbersLine } from '../base/csv.js';
import { invalidOption } from '../base/errors.js';
import { promisesOtherThan } from '../base/file-names.js';
import { CENSUS_COLUMNS } from '../fits/census.js';
import { refuseReadOnly, replaceFile } from '../host/replace-file.js';
import { parseOptions, schemas } from '../input/options.js';
import { type ColumnName, columnsOf } from '../methods/columns.js';
import { MEASURES } from '../measures/list.js';
import { sourceOf } from '../plan/request.js';
import { describeDamage } from './damage.js';
import { DEGREES_FILE, MANIFEST_FILE } from './manifest.js';
import { SAMPLES_FOLDER } from './read-samples.js';
import { type Run, readRun } from './reader.js';
import { curveKeyOf, demandsOf, RESULTS_FILE, THRESHOLDS_FILE } from './results.js';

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

const OWN_NAMES = [MANIFEST_FILE, SAMPLES_FOLDER, DEGREES_FILE, RESULTS_FILE, THRESHOLDS_FILE];
const CHUNK_LENGTH = 1e6;

function* samplesOf({ manifest, store }: Run, names: readonly ColumnName[]): Generator<SampleRow> {
  // The points of a curve of thresholds share their samples.
  const demands = new Map(demandsOf(manifest).map((its) => [curveKeyOf(its.point), its]));
  for (const { point, samples } of demands.values()) {
    const [{ users, servers, eta, z, k, gamma }, source] = [point, sourceOf(point)];
    for (const range of store.present(source, { first: 0, end: samples })) {
      const columns = names.map((name) => [name, store.values(source, [range], name)] as const);
      for (let sample = range.first; sample < range.end; sample++) {
        const row: SampleRow = {
          users,
          servers,
          eta,
          z,
          k,
          sample,
          capacity: source.target ?? null,
        };
        if (gamma !== undefined) row.gamma = Number(gamma);
        for (const [name, values] of columns) {
          const value = values[sample - range.first] as number;
          row[name] = Number.isNaN(value) ? null : value;
        }
        if (gamma !== undefined) row.k = Number(row.threshold) / users;
        yield row;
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
  const { method, sweeps } = run.manifest;
  const measures = MEASURES.filter((name) => sweeps.some(({ measure }) => measure.includes(name)));
  const stored: ColumnName[] =
    method === 'grid' ? ['capacity', ...columnsOf(measures)] : ['threshold', ...CENSUS_COLUMNS];
  const leading = [
    'users',
    'servers',
    'eta',
    'z',
    'k',
    'sample',
    ...(method === 'grid' ? [] : ['capacity', 'gamma']),
  ];
  const unfinished =
    run.unfinished.length > 0 ? ['the run is unfinished; these are the samples that it has'] : [];
  const result = {
    columns: [...leading, ...stored],
    samples: { [Symbol.iterator]: () => samplesOf(run, stored) },
    notes: [...unfinished, ...describeDamage(folder, run.damage)],
  };
  if (out !== undefined) {
    replaceFile(out, (file) => {
      for (const text of csvOf(result)) appendFileSync(file, text);
    });
  }
  return result;
}
