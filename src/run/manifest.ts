/** `run.json`: what a run is, and what has been asked of it. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { flagOf } from '../base/command.js';
import { codeOf, messageOf, wrapError, ZMatchError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { ALGORITHMS } from '../base/option-values.js';
import { settingSchema } from '../ensembles/additions/model.js';
import { entriesOf, pointOptions } from '../ensembles/family.js';
import { ENSEMBLES } from '../ensembles/list.js';
import { SETTINGS, TABLES } from '../ensembles/parameters.js';
import { replaceFile } from '../host/disk/replace-file.js';
import { numberThat, oneOf, schemas, whole } from '../input/options.js';
import { MEASURES } from '../measures/list.js';
import { METHOD_SETTINGS, METHODS, methodSettingsOf } from '../methods/list.js';
import type { Request, Settings } from '../plan/request.js';

export const MANIFEST_FILE = 'run.json';
export const FORMAT = 1;

/** A copy of one of the manifest's tables, for the commands that resume the run. */
export function tableFile(name: string): string {
  return `${flagOf(name).slice(2)}.${TABLES.get(name)?.extension}`;
}

export interface Manifest extends Settings {
  format: number;
  /** The γ of `results.csv`. Where the samples depend on γ, each grid has its own instead. */
  gamma: string;
  sweeps: (Request & { version: string })[];
}

export const settingsSchemas = {
  method: oneOf(METHODS),
  ensemble: oneOf(ENSEMBLES),
  seed: schemas.seed.wrapped,
  ...entriesOf(SETTINGS, ({ range, isAlwaysStored }) =>
    isAlwaysStored ? range : v.exactOptional(range),
  ),
  algorithm: oneOf(ALGORITHMS),
  ...entriesOf(METHOD_SETTINGS, ({ range }) => v.exactOptional(range)),
};
export const sizeSchemas = {
  users: schemas.users,
  servers: schemas.users,
  // With a mix of quotas, it is their mean.
  z: numberThat('a number above 0', (z) => z > 0 && z <= LIMITS.z),
  ...pointOptions,
  set: v.exactOptional(settingSchema),
  seats: v.exactOptional(whole(0, Number.MAX_SAFE_INTEGER)),
};

const manifestSchema = v.object({
  format: v.literal(FORMAT),
  ...settingsSchemas,
  ...entriesOf(TABLES, ({ stored }) => v.exactOptional(stored)),
  gamma: schemas.gamma,
  sweeps: v.array(
    v.object({
      version: v.string(),
      command: v.string(),
      gamma: v.optional(v.pipe(v.string(), v.regex(/^[\d.,]+$/))),
      samples: whole(1, LIMITS.samples),
      measure: v.array(oneOf(MEASURES)),
      grids: v.array(
        v.pipe(
          v.object({
            ...sizeSchemas,
            eta: schemas.eta,
            gamma: v.optional(schemas.gamma),
            k: v.array(schemas.k),
          }),
          v.check(
            ({ z, seats }) => Number.isInteger(z) || seats !== undefined,
            'z must be a whole number',
          ),
        ),
      ),
    }),
  ),
});

function parseManifest(text: string, path: string): Manifest {
  const damaged = (reason: string): ZMatchError =>
    new ZMatchError(
      'bad-data',
      `${path} is damaged (${reason}); restore it, or delete it and run the sweep again, ` +
        'which keeps the samples',
    );
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw damaged(messageOf(error));
  }
  if (v.is(v.object({ format: v.number() }), json) && json.format > FORMAT) {
    throw new ZMatchError(
      'bad-data',
      `${path} has format ${json.format}, and this version reads up to ${FORMAT}; ` +
        'update zmatch-native',
    );
  }
  const result = v.safeParse(manifestSchema, json, { abortEarly: true });
  if (result.success) return { ...result.output, ...methodSettingsOf(result.output) } as Manifest;
  const [issue] = result.issues;
  throw damaged(`${v.getDotPath(issue) ?? 'its content'}: ${issue.message}`);
}

/** Returns undefined if the folder has none. */
export function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, MANIFEST_FILE);
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw wrapError(error, `cannot read ${path}`);
  }
  return parseManifest(text, path);
}

export function writeManifest(folder: string, manifest: Manifest): void {
  replaceFile(join(folder, MANIFEST_FILE), `${JSON.stringify(manifest, null, 2)}\n`);
}
