/** From a run folder back to the plans of its sweeps. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { StoredModel } from '../ensembles/additions/model.js';
import { pathWord } from '../host/disk/path-word.js';
import { parseOptions, parseValue, schemas, whole } from '../input/options.js';
import {
  type ModelFile,
  type Plan,
  type Planning,
  type SweepOptions,
  sweepOptions,
} from '../plan/plan.js';
import { changedModel } from '../run/entry.js';
import { MANIFEST_FILE, readManifest, tableFile } from '../run/manifest.js';
import { commandOf, requireManifest } from '../run/reader.js';
import { differingSetting, stampOf } from '../run/stamp.js';
import { readModelFile } from './model/file.js';

const resumeOptions = {
  resume: schemas.path,
  samples: v.optional(whole(1, LIMITS.samples)),
  threads: sweepOptions.threads,
  shard: sweepOptions.shard,
};

const SAMPLES_FLAG = / --samples \d+/;

export const knownGrids: NonNullable<Planning['knownGrids']> = (settings, asked, out) => {
  const manifest = existsSync(join(out, MANIFEST_FILE)) ? readManifest(out) : undefined;
  if (!manifest || differingSetting(stampOf(manifest), stampOf(settings))) return undefined;
  const keyOf = ({ command, gamma }: typeof asked): string =>
    `${command.replace(SAMPLES_FLAG, '')} ${gamma}`;
  return manifest.sweeps.find((sweep) => keyOf(sweep) === keyOf(asked))?.grids;
};

/** A run folder may come from someone else, so its own copy is never run unasked. */
function namedModel(
  { source }: StoredModel,
  out: string,
  options: Pick<SweepOptions, 'model' | 'timeout'>,
): ModelFile {
  const copy = pathWord(join(out, tableFile('model')));
  if (options.model === undefined) {
    throw invalidOption(
      'model',
      `must name the run's model, since that is a program: your own file, or the run's copy, ${copy}, once you have read it`,
    );
  }
  const file = readModelFile(
    options.model,
    parseValue('timeout', sweepOptions.timeout, options.timeout),
  );
  if (file.source === source) return file;
  throw changedModel(out);
}

/** One for each sweep of the run, on the grids that it stored. `samples` raises each to that many. */
export function plansOfRun({ resume, samples, threads, shard, ...others }: SweepOptions): Plan[] {
  const {
    resume: out,
    samples: least,
    ...how
  } = parseOptions(resumeOptions, { resume, samples, threads, shard });
  const manifest = requireManifest(out);
  const { format, gamma, sweeps, ...settings } = manifest;
  const last = sweeps.at(-1);
  if (last === undefined) throw invalidOption('resume', `found no sweep in ${out}`);
  const { model, timeout, ...rest } = others;
  const [other] =
    Object.entries(settings.model ? rest : others).find(([, value]) => value !== undefined) ?? [];
  if (other !== undefined) {
    const command = `${commandOf(manifest, last, out)} --out ${pathWord(out)}`;
    throw invalidOption(
      other,
      `cannot be given when resuming, which takes it from the run; to add to the run, change this command: ${command}`,
    );
  }
  const modelFile = settings.model && namedModel(settings.model, out, { model, timeout });
  return sweeps.map(({ version, ...stored }) => {
    const wanted = Math.max(least ?? 0, stored.samples);
    const command = stored.command.replace(SAMPLES_FLAG, ` --samples ${wanted}`);
    const request = { ...stored, command, samples: wanted };
    return {
      ...(modelFile && { modelFile }),
      settings,
      request,
      gamma,
      gammaIsGiven: true,
      threads: how.threads,
      shard: how.shard,
      out,
      notes: [],
    };
  });
}
