/** One line of a sample file: a batch, the settings that it belongs to, and a checksum. */

import * as v from 'valibot';
import { LIMITS } from '../base/limits.js';
import { entriesOf } from '../ensembles/family.js';
import { TABLES } from '../ensembles/parameters.js';
import { VERSION } from '../host/installation.js';
import { whole } from '../input/options.js';
import { OWN_PREFIX } from '../measures/own.js';
import { COLUMNS, listColumns, mainColumn } from '../methods/columns.js';
import { METHODS, methodOf } from '../methods/list.js';
import { columnsIn, type SampleBatch } from '../plan/samples.js';
import { settingsSchemas, sizeSchemas } from './manifest.js';
import { digestOf, type Stamp } from './stamp.js';

export type SampleRecord = Stamp & SampleBatch;

const listOf = (isValid: (value: number) => boolean): v.GenericSchema<number[]> =>
  v.custom<number[]>((values) => Array.isArray(values) && values.every(isValid));
const counts = listOf((value) => Number.isSafeInteger(value) && value >= 0);
const doubles = listOf(Number.isFinite);
const lists = v.array(doubles);
const common = {
  ...settingsSchemas,
  ...entriesOf(TABLES, () => v.optional(v.string())),
  ...sizeSchemas,
  first: whole(0, LIMITS.samples),
  ...entriesOf(COLUMNS, ({ whole, isList }) =>
    v.optional(isList ? lists : whole ? counts : doubles),
  ),
};
const recordSchema = v.variant(
  'method',
  METHODS.map((method) => {
    const [{ name, range }, main] = [methodOf({ method }).pick, mainColumn({ method })];
    const required = Object.fromEntries(listColumns({ method }).map((its) => [its, lists]));
    return v.object({
      ...common,
      ...required,
      [name]: range,
      [main]: counts,
      method: v.literal(method),
    });
  }),
);

/** What closes a line that starts with `body`. */
function ending(body: string | Buffer): string {
  return `,"check":"${digestOf(body)}"}`;
}
const ENDING_LENGTH = ending('').length;

export function encodeRecord(stamp: Stamp, batch: SampleBatch): string {
  const body = JSON.stringify({ version: VERSION, ...stamp, ...batch }).slice(0, -1);
  return `${body}${ending(body)}\n`;
}

/** Whether a last line without a line end was cut short, as opposed to changed later. */
export function isTorn(line: Buffer): boolean {
  return !line.includes('"}');
}

/** The record on a line, or why there is none. */
export function decodeRecord(line: Buffer): SampleRecord | string {
  const body = line.subarray(0, -ENDING_LENGTH);
  if (line.toString('latin1', body.length) !== ending(body)) return 'its checksum does not match';
  try {
    const json = JSON.parse(line.toString());
    const record = v.parse(recordSchema, json) as object as SampleRecord;
    for (const name of Object.keys(json)) {
      if (name.startsWith(OWN_PREFIX)) Reflect.set(record, name, v.parse(doubles, json[name]));
    }
    if (new Set(columnsIn(record).map(([, { length }]) => length)).size === 1) return record;
  } catch {
    // Falls through to the same answer as columns of unequal length.
  }
  return 'it is not a record of samples';
}
