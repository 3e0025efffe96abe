/** From a run folder back to the plans of its sweeps. */

import * as v from 'valibot';
import { invalidOption } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { pathWord } from '../host/path-word.js';
import { parseOptions, schemas, whole } from '../input/options.js';
import { type Plan, type SweepOptions, sweepOptions } from '../plan/plan.js';
import { commandOf, requireManifest } from '../run/reader.js';

const resumeOptions = {
  resume: schemas.path,
  samples: v.optional(whole(1, LIMITS.samples)),
  threads: sweepOptions.threads,
  shard: sweepOptions.shard,
};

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
  const [other] = Object.entries(others).find(([, value]) => value !== undefined) ?? [];
  if (other !== undefined) {
    const command = `${commandOf(manifest, last, out)} --out ${pathWord(out)}`;
    throw invalidOption(
      other,
      `cannot be given when resuming, which takes it from the run; to add to the run, change this command: ${command}`,
    );
  }
  return sweeps.map(({ version, ...stored }) => {
    const wanted = Math.max(least ?? 0, stored.samples);
    const command = stored.command.replace(/ --samples \d+/, ` --samples ${wanted}`);
    const request = { ...stored, command, samples: wanted };
    return {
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
