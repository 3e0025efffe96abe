/** The files in and out of `solve` and `solutions`. */

import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { codeOf, invalidOption } from '../../base/errors.js';
import { someOf } from '../../base/format.js';
import type { Prefer } from '../../base/option-values.js';
import { nameOfInput } from '../../files/file-input.js';
import { readGraphKeeping } from '../../files/read.js';
import type { ReadOptions } from '../../files/read-options.js';
import { type QuotaFile, type QuotaFileOptions, readQuotas } from '../../files/read-quotas.js';
import { assignmentFile, type Rows, rowsText } from '../../files/write-assignment.js';
import { type Graph, type Label, storageOf } from '../../graph/graph.js';
import { usualPreference } from '../../graph/weights.js';
import { identityOf, STANDARD_STREAM } from '../../host/identity.js';
import { parseValue, schemas } from '../../input/options.js';
import { nearMisses } from '../../solve/near-misses.js';
import { note } from '../output.js';
import { readAsking } from './ask.js';

export interface FileFlags extends ReadOptions {
  quotas?: string;
  quotaSheet?: ReadOptions['sheet'];
  quotaColumns?: QuotaFileOptions['columns'];
  userQuotas?: string;
  userQuotaSheet?: ReadOptions['sheet'];
  userQuotaColumns?: QuotaFileOptions['columns'];
}

export interface ProblemFlags extends FileFlags {
  z: number;
  out?: string;
  json?: boolean;
}

/** Before a long read. Returns the file to write, which is `-` for standard output. */
export function checkProblemFlags(file: string, flags: ProblemFlags): string | undefined {
  const { z, quotas, userQuotas, json } = flags;
  if (z !== 0 || quotas === undefined) parseValue('z', schemas.z, z);
  // Opened anew, it would have its own place in a file, and the summary would overwrite it.
  const isStandardOutput = /^\/(dev\/stdout|(dev|proc\/self)\/fd\/1)$/.test(flags.out ?? '');
  const out = isStandardOutput ? STANDARD_STREAM : flags.out;
  const orphan = [
    ...(quotas === undefined ? (['quotaSheet', 'quotaColumns'] as const) : []),
    ...(userQuotas === undefined ? (['userQuotaSheet', 'userQuotaColumns'] as const) : []),
  ].find((its) => flags[its] !== undefined);
  if (orphan) throw invalidOption(orphan, 'needs its file of quotas');
  if (file === STANDARD_STREAM && quotas === STANDARD_STREAM) {
    throw invalidOption('quotas', 'cannot come from standard input, since the graph does');
  }
  if (userQuotas === STANDARD_STREAM && [file, quotas].includes(STANDARD_STREAM)) {
    throw invalidOption('userQuotas', 'cannot come from standard input, since another file does');
  }
  if (out === STANDARD_STREAM && json) {
    throw invalidOption('out', '- and --json would both print; give --out a file');
  }
  if (out !== undefined && out !== STANDARD_STREAM) {
    assignmentFile('out', out, [file, quotas ?? file, userQuotas ?? file].map(identityOf));
  }
  return out;
}

interface ReadProblem {
  graph: Graph;
  quotas: QuotaFile | undefined;
  userQuotas: QuotaFile | undefined;
  prefer: Prefer | undefined;
  readSeconds: number;
  /** All that `tell` has printed. */
  notes: string[];
  tell(text: string): void;
}

export async function readProblem(file: string, flags: FileFlags): Promise<ReadProblem> {
  const { quotas: quotaFile, userQuotas: userQuotaFile, ...files } = flags;
  const { quotaSheet, quotaColumns, userQuotaSheet, userQuotaColumns, ...reading } = files;

  let readSeconds = 0;
  // The time that a question waits for its answer does not count.
  const timed = <T>(work: () => T): T => {
    const start = performance.now();
    const result = work();
    readSeconds += (performance.now() - start) / 1000;
    return result;
  };
  const { encoding, keepSpaces } = reading;
  const read = async (
    path: string | undefined,
    options: QuotaFileOptions,
  ): Promise<QuotaFile | undefined> =>
    path === undefined
      ? undefined
      : readAsking(path, { encoding, keepSpaces, ...options }, (its) =>
          timed(() => readQuotas(path, its)),
        );
  const readCounts = async (
    graph?: Graph,
  ): Promise<[QuotaFile | undefined, QuotaFile | undefined]> => [
    await read(quotaFile, { graph, sheet: quotaSheet, columns: quotaColumns }),
    await read(userQuotaFile, {
      graph,
      of: 'users',
      sheet: userQuotaSheet,
      columns: userQuotaColumns,
    }),
  ];
  // A fault in the quotas shows before a long read, unless their names depend on the wishes.
  const joinsColumns = ({ server, per, user }: ReadOptions): boolean =>
    [server ?? []].flat().length > 1 || per !== undefined || [user ?? []].flat().length > 1;
  const early = joinsColumns(reading) && !reading.cannot ? undefined : await readCounts();
  const [graph, used] = await readAsking(file, reading, (options: ReadOptions) => {
    // Nobody may have ruled out a server, and then only the quotas name it.
    const isNeeded = options.cannot && early?.[0] && !joinsColumns(options);
    const servers = isNeeded
      ? [...(early[0]?.keys() ?? []), ...(early[0]?.minimums?.keys() ?? [])]
      : undefined;
    return [
      timed(() => readGraphKeeping('if-named', file, { ...options, servers })),
      options,
    ] as const;
  });
  const canReread = ![quotaFile, userQuotaFile].some(
    (path) => path !== undefined && (path === STANDARD_STREAM || !identityOf(path)),
  );
  const [quotas, userQuotas] =
    early && !(joinsColumns(used) && canReread) ? early : await readCounts(graph);
  const notes: string[] = [];
  const tell = (text: string): void => {
    notes.push(text);
    note(text);
  };
  for (const [path, input] of [
    [file, graph],
    [quotaFile, quotas],
    [userQuotaFile, userQuotas],
  ] as const) {
    if (path === undefined || input === undefined) continue;
    const [detected, ...others] = input.notes;
    [`read ${nameOfInput(path)} as ${detected}`, ...others].forEach(tell);
  }

  const prefer = used.prefer ?? usualPreference(storageOf(graph).weights);
  if (prefer === undefined && used.weights !== undefined) {
    const problem =
      'needs --prefer low or --prefer high, since the heading does not say which is good';
    throw invalidOption('weights', problem);
  }
  return { graph, quotas, userQuotas, prefer, readSeconds, notes, tell };
}

export function notesOnUnknown(
  graph: Graph,
  side: 'server' | 'user',
  labels: readonly Label[],
): string[] {
  if (labels.length === 0) return [];
  return [
    `the quotas name unknown ${side}s, which play no part: ${someOf(labels)}${nearMisses(graph, side, labels)}`,
  ];
}

export async function printRows(rows: Rows): Promise<void> {
  const text = Readable.from(rowsText(rows, 'csv', process.stdout.isTTY === true));
  await pipeline(text, process.stdout, { end: false }).catch((error: unknown) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}
