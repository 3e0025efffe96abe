/** What a sweep still needs of a cluster: which shards, and how much memory. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan } from '../plan/plan.js';
import { pointsOf, type Request, sourcesOf } from '../plan/request.js';
import { SampleStore } from '../plan/samples.js';
import { dealShares } from '../plan/shard.js';
import { PAGE_FILE } from '../report/write-page.js';
import {
  entryOf,
  hasEntered,
  isNewRun,
  readAgreeingManifest,
  readAgreeingSamples,
} from '../run/entry.js';
import { MANIFEST_FILE } from '../run/manifest.js';
import { RESULTS_FILE } from '../run/results.js';
import { storeBytesOf, threadBytesOf } from '../sweep/schedule.js';

/** Node itself with this package; and with the plotting libraries too. */
const BASE_BYTES = { task: 250e6, report: 800e6 };
/** A point's plan, records and rows; and its figures too. */
const POINT_BYTES = { task: 10e3, report: 30e3 };
/** The store grows by half, and the old one is not freed at once. */
const STORE_MARGIN = 2.5;

export interface Work {
  /** Those that lack samples. */
  shards: number[];
  /** Whether the results and the report are up to date with all that was asked. */
  isReported: boolean;
  taskMegabytes(threads: number): number;
  reportMegabytes: number;
  notes: string[];
}

/** It changes nothing. */
export async function workOf(
  plan: Plan,
  folder: string,
  count: number,
  signal?: AbortSignal,
): Promise<Work> {
  const { settings, request } = plan;
  const store = new SampleStore();
  const manifest = (await isNewRun(folder))
    ? undefined
    : readAgreeingManifest(folder, entryOf(plan));
  const notes = await readAgreeingSamples(folder, manifest, settings, store, signal);

  const [shares, sources] = [
    dealShares(settings, request, count),
    sourcesOf(settings, request.grids),
  ];
  const shards = Array.from({ length: count }, (_, index) => index).filter((index) =>
    sources.some(
      (source) => store.missing(source, shares(source, index), request.measure).length > 0,
    ),
  );
  const requests: Request[] = [request, ...(manifest?.sweeps ?? [])];
  const stored = STORE_MARGIN * storeBytesOf(settings, requests);
  const points = requests.reduce((sum, { grids }) => sum + pointsOf(grids).length, 0);
  const megabytes = (job: 'task' | 'report', more: number): number =>
    Math.ceil((BASE_BYTES[job] + points * POINT_BYTES[job] + stored + more) / 2 ** 20);
  const [asked = 0, results = -1, report = -2] = [MANIFEST_FILE, RESULTS_FILE, PAGE_FILE].map(
    (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs,
  );
  return {
    shards,
    isReported: hasEntered(manifest, entryOf(plan)) && asked <= results && results <= report,
    taskMegabytes: (threads) => megabytes('task', threads * threadBytesOf(plan)),
    reportMegabytes: megabytes('report', stored),
    notes,
  };
}
