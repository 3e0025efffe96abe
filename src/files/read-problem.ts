/** A graph with its files of quotas. */

import { invalidOption, ZMatchError } from '../base/errors.js';
import { pick } from '../base/pick.js';
import { type Graph, storageOf } from '../graph/graph.js';
import type { Table } from '../graph/table.js';
import { usualPreference } from '../graph/weights.js';
import { STANDARD_STREAM } from '../host/disk/identity.js';
import { parseValue, schemas, show } from '../input/options.js';
import type { Note } from '../solve/notes.js';
import type { Terms } from '../solve/problem.js';
import { AmbiguousFileError } from './ambiguous-file.js';
import { canReread, type FileOrBytes, identityOfInput, nameOfInput } from './file-input.js';
import type { Offer } from './offers.js';
import { readGraphKeeping } from './read.js';
import { marksAsRecord, preferIn, type ReadOptions, readOptions } from './read-options.js';
import {
  type ForRules,
  type QuotaFile,
  type QuotaFileOptions,
  readQuotasKeeping,
} from './read-quotas.js';
import { assignmentFile } from './write/assignment.js';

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

/** The files with the one that only `solve` takes, and what its rules need of the quotas. */
type AllFiles = ProblemFiles & {
  groupQuotas?: FileOrBytes | undefined;
  groupQuotaSheet?: QuotaFileOptions['sheet'];
  groupQuotaColumns?: QuotaFileOptions['columns'];
  forRules?: ForRules | undefined;
};

export interface ReadProblem {
  graph: Graph;
  terms: Pick<Terms, 'prefer'> & Record<'quotas' | 'userQuotas', QuotaFile | undefined>;
  groupQuotas: QuotaFile | undefined;
  /** The further columns of the quotas, if rules need any. */
  besideQuotas: Table | undefined;
  notes: Note[];
  readSeconds: number;
}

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
  ofRules: readonly FileOrBytes[] = [],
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
  const inputs = [file, quotas, userQuotas, ...ofRules].filter((its) => its !== undefined);
  if (inputs.filter((its) => its === STANDARD_STREAM).length > 1) {
    throw new ZMatchError('invalid-option', 'only one file can come from standard input');
  }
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

/** The options of a reply to this question. An offer that changes nothing would be asked for ever. */
function optionsOfReply(reply: Offer, asked: ProblemFiles): ProblemFiles {
  const { options, wordsToRank = [] } = reply;
  if (typeof options !== 'object' || options === null) {
    throw invalidOption('onQuestion', `must return one of the offers, not ${show(reply)}`);
  }
  const ranked = marksAsRecord(options.marks);
  const unranked = wordsToRank.filter((word) => !Object.hasOwn(ranked, word));
  if (unranked.length > 0) {
    const words = unranked.map(show).join(', ');
    throw invalidOption('onQuestion', `must give the offer's options.marks a rank for ${words}`);
  }
  const isSame = ([name, value]: [string, unknown]): boolean => Reflect.get(asked, name) === value;
  if (!Object.entries(options).every(isSame)) return { ...asked, ...options };
  throw invalidOption('onQuestion', 'returned an offer that changes no option');
}

/** It passes over the options that are not about files. */
export async function readProblem(
  file: FileOrBytes,
  given: AllFiles,
  { onNote, onQuestion }: SolveControls,
): Promise<ReadProblem> {
  const { quotas: quotaFile, userQuotas: userQuotaFile, groupQuotas: groupFile, forRules } = given;
  /** With the answers so far. */
  let options = given;
  let readSeconds = 0;
  let besideQuotas: Table | undefined;

  /** `asOurs` turns the reader's options into ours. The wait for an answer is not reading time. */
  async function asking<T>(
    input: FileOrBytes,
    read: () => T,
    asOurs: (its: ReadOptions) => AllFiles,
  ): Promise<T> {
    try {
      const start = performance.now();
      const result = read();
      readSeconds += (performance.now() - start) / 1000;
      return result;
    } catch (error) {
      if (!(error instanceof AmbiguousFileError)) throw error;
      for (const offer of error.offers) offer.options = { ...options, ...asOurs(offer.options) };
      const reply = error.offers.length > 0 && canReread(input) && (await onQuestion?.(error));
      if (!reply) throw error;
      options = optionsOfReply(reply, options);
      return asking(input, read, asOurs);
    }
  }
  async function allCounts(graph?: Graph): Promise<(QuotaFile | undefined)[]> {
    const counts: (QuotaFile | undefined)[] = [];
    for (const [input, of, sheetName, columnsName] of [
      [quotaFile, 'servers', 'quotaSheet', 'quotaColumns'],
      [userQuotaFile, 'users', 'userQuotaSheet', 'userQuotaColumns'],
      [groupFile, 'groups', 'groupQuotaSheet', 'groupQuotaColumns'],
    ] as const) {
      const read = (): QuotaFile => {
        const { encoding, keepSpaces, [sheetName]: sheet, [columnsName]: columns } = options;
        const own = { encoding, keepSpaces, graph, of, sheet, columns };
        const [counts, rest] = readQuotasKeeping(
          input as FileOrBytes,
          own,
          of === 'servers' ? forRules : undefined,
        );
        besideQuotas = rest ?? besideQuotas;
        return counts;
      };
      const asOurs = ({ sheet, columns }: ReadOptions): ProblemFiles => ({
        [sheetName]: sheet,
        [columnsName]: columns,
      });
      counts.push(input === undefined ? input : await asking(input, read, asOurs));
    }
    return counts;
  }

  // A fault in the quotas shows before a long read, unless their names depend on the wishes.
  const early = joinsColumns(given) && !given.cannot ? undefined : await allCounts();
  const readWishes = (): Graph => {
    // Nobody may have ruled out a server, and then only the quotas name it.
    const named = options.cannot && !joinsColumns(options) ? early?.[0] : undefined;
    const servers =
      options.servers ?? (named && [...named.keys(), ...(named.minimums?.keys() ?? [])]);
    const own = pick<ReadOptions>(options, Object.keys(readOptions));
    return readGraphKeeping('if-named', file, { ...own, servers });
  };
  const graph = await asking(file, readWishes, (its) => ({ ...its, servers: options.servers }));
  const rereads =
    joinsColumns(options) &&
    [quotaFile, userQuotaFile, groupFile].every((its) => its === undefined || canReread(its));
  // Joined names need other columns than those that were picked for the early read.
  const { quotaColumns, userQuotaColumns } = given;
  options = { ...options, quotaColumns, userQuotaColumns };
  const [quotas, userQuotas, groupQuotas] = early && !rereads ? early : await allCounts(graph);

  const notes = [
    ...notesOn(file, graph),
    ...notesOn(quotaFile, quotas),
    ...notesOn(userQuotaFile, userQuotas),
    ...notesOn(groupFile, groupQuotas),
  ];
  for (const note of notes) onNote?.(note);

  const prefer = preferIn(options) ?? usualPreference(storageOf(graph).weights);
  if (prefer === undefined && options.weights !== undefined) {
    const problem =
      'needs --prefer low or --prefer high, since the heading does not say which is good';
    throw invalidOption('weights', problem);
  }
  return {
    graph,
    terms: { quotas, userQuotas, prefer },
    groupQuotas,
    besideQuotas,
    notes,
    readSeconds,
  };
}
