/** A user's own model, as a run keeps it. Nothing here runs it. */

import * as v from 'valibot';
import type { Addition, Table } from '../kind.js';

/** A name becomes a heading, a field and part of a file's name, so it holds nothing special to any. */
export const NAME = /^\p{L}[\p{L}\d_]{0,39}$/u;

export function byName<Value>(
  value: v.GenericSchema<Value>,
): v.GenericSchema<Record<string, Value>> {
  return v.record(v.pipe(v.string(), v.regex(NAME)), value);
}

const finite = v.pipe(v.number(), v.finite());

/** The values of a model's parameters at one point. */
export const settingSchema = byName(finite);

const stored = v.object({
  /** The SHA-256 of `source`. */
  hash: v.string(),
  /** The same for each file of the user's that it imports, by its name. */
  imports: v.record(v.string(), v.string()),
  /** With their defaults. */
  parameters: settingSchema,
  /** The ω of those of its probabilities that declare one. */
  corrections: byName(finite),
  /** What it measures. */
  columns: byName(v.picklist(['number', 'boolean'])),
  source: v.string(),
});

export type StoredModel = v.InferOutput<typeof stored>;

const table = {
  help: 'a JavaScript module with your own graph, measures or both',
  parse: (value) => ({ value, notes: [] }),
  stored,
  identityOf: ({ hash, imports, parameters }) => ({ hash, imports, parameters }),
  extension: 'mjs',
  textOf: ({ source }) => source,
  isProgram: true,
} satisfies Table<StoredModel, StoredModel>;

export const model = {
  tables: { model: table },
  words: () => 'own model',
  changes: () => ({}),
} satisfies Addition;
