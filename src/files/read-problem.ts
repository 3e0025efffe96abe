/** A graph with its files of quotas. */

import { invalidOption } from '../base/errors.js';
import { type Graph, storageOf } from '../graph/graph.js';
import { usualPreference } from '../graph/weights.js';
import { STANDARD_STREAM } from '../host/identity.js';
import { parseValue, schemas } from '../input/options.js';
import type { Note } from '../solve/notes.js';
import type { Terms } from '../solve/problem.js';
import { canReread, type FileOrBytes, identityOfInput, nameOfInput } from './file-input.js';
import { AmbiguousFileError, type Offer } from './offers.js';
import { readGraphKeeping } from './read.js';
import { preferIn, type ReadOptions, readOptions } from './read-options.js';
import { type QuotaFile, type QuotaFileOptions, readQuotas } from './read-quotas.js';
import { assignmentFile } from './write-assignment.js';

export interface ProblemFiles extends ReadOptions {
  /** Rows of a server with its quota, its minimum or both. `z` covers the rest. */
  quotas?: FileOrBytes | undefined;
  quotaSheet?: QuotaFileOptions['sheet'];
  quotaColumns?: QuotaFileOptions['columns'];
  /** Rows of a user with its quota. `perUser` covers the rest. */
  userQuotas?: FileOrBytes | undefined;
  userQuotaSheet?: QuotaFileOptions['sheet'];
  userQuotaColumns?: QuotaFileOptions['columns'];
}

type FromFiles = { [Name in 'quotas' | 'userQuotas' | 'prefer']: Terms[Name] };
type Choice = Offer | undefined;

export interface SolveControls {
  /** Gets each note as soon as it is known. */
  onNote?: ((note: Note) => void) | undefined;
  /** Picks an offer for a file that can mean several things. Without one, the question is thrown. */
  onQuestion?: ((question: AmbiguousFileError) => Choice | Promise<Choice>) | undefined;
}

/** What can be refused before a long read. Returns the path of `out`. */
export function checkFiles(
  file: FileOrBytes,
  options: ProblemFiles & { z?: number | undefined; out?: string | URL | undefined },
): string | undefined {
  const { z = 1, quotas, userQuotas, out } = options;
  if (z !== 0 || quotas === undefined) parseValue('z', schemas.z, z);
  const orphan = [
    ...(quotas === undefined ? (['quotaSheet', 'quotaColumns'] as const) : []),
    ...(userQuotas === undefined ? (['userQuotaSheet', 'userQuotaColumns'] as const) : []),
  ].find((its) => options[its] !== undefined);
  if (orphan) throw invalidOption(orphan, 'needs its file of quotas');
  if (file === STANDARD_STREAM && quotas === STANDARD_STREAM) {
    throw invalidOption('quotas', 'cannot come from standard input, since the graph does');
  }
  if (userQuotas === STANDARD_STREAM && [file, quotas].includes(STANDARD_STREAM)) {
    throw invalidOption('userQuotas', 'cannot come from standard input, since another file does');
  }
  const inputs = [file, quotas ?? file, userQuotas ?? file];
  return out === undefined ? undefined : assignmentFile('out', out, inputs.map(identityOfInput));
}

function joinsColumns({ server, per, user }: ReadOptions): boolean {
  return [server ?? []].flat().length > 1 || per !== undefined || [user ?? []].flat().length > 1;
}

function notesOn(file: FileOrBytes | undefined, read: Graph | QuotaFile | undefined): Note[] {
  if (file === undefined || read === undefined) return [];
  const [detected, ...others] = read.notes;
  const first: Note = { kind: 'detected', text: `read ${nameOfInput(file)} as ${detected}` };
  return [first, ...others.map((text): Note => ({ kind: 'reading', text }))];
}

/** It passes over the options that are not about files. */
export async function readProblem(
  file: FileOrBytes,
  options: ProblemFiles,
  { onNote, onQuestion }: SolveControls,
): Promise<{ graph: Graph; terms: FromFiles; notes: Note[]; readSeconds: number }> {
  const { quotas: quotaFile, userQuotas: userQuotaFile, encoding, keepSpaces } = options;
  const own = Object.entries(options).filter(([name]) => name in readOptions);
  const reading: ReadOptions = Object.fromEntries(own);

  let readSeconds = 0;
  /** The time that a question waits for its answer does not count. */
  async function asking<Options, T>(
    input: FileOrBytes,
    given: Options,
    read: (input: FileOrBytes, options: Options) => T,
  ): Promise<T> {
    try {
      const start = performance.now();
      const result = read(input, given);
      readSeconds += (performance.now() - start) / 1000;
      return result;
    } catch (error) {
      const isOpen = error instanceof AmbiguousFileError && error.offers.length > 0;
      const offer = isOpen && canReread(input) && (await onQuestion?.(error));
      if (!offer) throw error;
      return asking(input, offer.options as Options, read);
    }
  }
  async function bothCounts(graph?: Graph): Promise<(QuotaFile | undefined)[]> {
    const counts: (QuotaFile | undefined)[] = [];
    for (const [input, of, sheet, columns] of [
      [quotaFile, 'servers', options.quotaSheet, options.quotaColumns],
      [userQuotaFile, 'users', options.userQuotaSheet, options.userQuotaColumns],
    ] as const) {
      const given = { encoding, keepSpaces, graph, of, sheet, columns };
      counts.push(input === undefined ? input : await asking(input, given, readQuotas));
    }
    return counts;
  }

  // A fault in the quotas shows before a long read, unless their names depend on the wishes.
  const early = joinsColumns(reading) && !reading.cannot ? undefined : await bothCounts();
  const [graph, used] = await asking(file, reading, (_, its: ReadOptions) => {
    // Nobody may have ruled out a server, and then only the quotas name it.
    const named = its.cannot && !joinsColumns(its) ? early?.[0] : undefined;
    const servers =
      reading.servers ?? (named && [...named.keys(), ...(named.minimums?.keys() ?? [])]);
    return [readGraphKeeping('if-named', file, { ...its, servers }), its] as const;
  });
  const rereads =
    joinsColumns(used) &&
    [quotaFile, userQuotaFile].every((its) => its === undefined || canReread(its));
  const [quotas, userQuotas] = early && !rereads ? early : await bothCounts(graph);

  const notes = [
    ...notesOn(file, graph),
    ...notesOn(quotaFile, quotas),
    ...notesOn(userQuotaFile, userQuotas),
  ];
  for (const note of notes) onNote?.(note);

  const prefer = preferIn(used) ?? usualPreference(storageOf(graph).weights);
  if (prefer === undefined && used.weights !== undefined) {
    const problem =
      'needs --prefer low or --prefer high, since the heading does not say which is good';
    throw invalidOption('weights', problem);
  }
  return { graph, terms: { quotas, userQuotas, prefer }, notes, readSeconds };
}
