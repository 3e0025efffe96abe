/** What `solve` does, apart from its flags, so that `--help` loads none of it. */

import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { codeOf, invalidOption } from '../base/errors.js';
import { alignColumns } from '../base/format.js';
import type { Algorithm } from '../base/option-values.js';
import { parseValue, schemas } from '../base/options.js';
import { identityOf, STANDARD_STREAM } from '../base/system/identity.js';
import { assignmentFile, assignmentText, writeAssignment } from '../graph/write-assignment.js';
import { explain } from '../graph/explain.js';
import type { Graph } from '../graph/graph.js';
import { type Matching, maximumMatching, minimumDegreeMatching } from '../graph/matching.js';
import { nameOfInput, type ReadOptions, readGraph, readQuotas } from '../graph/read.js';
import { explanationText, someOf } from '../report/explanation.js';
import { note, printJson, printLines, say } from './output.js';

interface SolveFlags extends ReadOptions {
  z: number;
  quotas?: string;
  algorithm: Algorithm | 'min-degree';
  explain?: boolean;
  out?: string;
  json?: boolean;
}

/** Before a long read. */
function checkFlags(file: string, { z, quotas, algorithm, explain, out, json }: SolveFlags): void {
  if (z !== 0 || quotas === undefined) parseValue('z', schemas.z, z);
  if (explain && algorithm === 'min-degree') {
    throw invalidOption('explain', 'needs an exact solver, not min-degree');
  }
  if (file === STANDARD_STREAM && quotas === STANDARD_STREAM) {
    throw invalidOption('quotas', 'cannot come from standard input, since the graph does');
  }
  if (out === STANDARD_STREAM && json) {
    throw invalidOption('out', '- and --json would both print; give --out a file');
  }
  if (out !== undefined && out !== STANDARD_STREAM) {
    assignmentFile('out', out, [file, quotas ?? file].map(identityOf));
  }
}

function tell(path: string, [detected, ...notes]: readonly string[]): void {
  note(`read ${nameOfInput(path)} as ${detected}`);
  notes.forEach(note);
}

function summary(graph: Graph, matching: Matching, readSeconds: number): string[] {
  const { capacity, maxCapacity, energy, certified, solveSeconds } = matching;
  const milliseconds = (seconds: number): string => `${(1000 * seconds).toFixed(1)} ms`;
  const proof = certified ? 'certified maximum' : 'by the heuristic; the maximum may be larger';
  const places = energy + 2 * capacity - graph.users;
  return alignColumns([
    ['graph', `${graph.users} users, ${graph.servers} servers, ${graph.edges} edges`],
    ['capacity', `${capacity} (${proof})`],
    ['unserved', `${graph.users - capacity}`],
    ['places', `${places}, so no graph of this size exceeds ${maxCapacity}`],
    ['energy', `${energy}`],
    ['time', `${milliseconds(readSeconds)} to read, ${milliseconds(solveSeconds)} to solve`],
  ]);
}

async function printAssignment(matching: Matching): Promise<void> {
  const text = Readable.from(assignmentText(matching, 'csv', process.stdout.isTTY === true));
  await pipeline(text, process.stdout, { end: false }).catch((error: unknown) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}

export async function runSolve(file: string, given: SolveFlags): Promise<void> {
  // Opened anew, it would have its own place in a file, and the summary would overwrite it.
  const isStandardOutput = /^\/(dev\/stdout|(dev|proc\/self)\/fd\/1)$/.test(given.out ?? '');
  const flags = isStandardOutput ? { ...given, out: STANDARD_STREAM } : given;
  checkFlags(file, flags);
  const { z, quotas: quotaFile, algorithm, explain: explains, out, json, ...reading } = flags;
  const start = performance.now();
  const { encoding, keepSpaces } = reading;
  const quotas =
    quotaFile === undefined ? undefined : readQuotas(quotaFile, { encoding, keepSpaces });
  const graph = readGraph(file, reading);
  const readSeconds = (performance.now() - start) / 1000;
  tell(file, graph.notes);
  if (quotaFile !== undefined && quotas !== undefined) tell(quotaFile, quotas.notes);

  const matching =
    algorithm === 'min-degree'
      ? minimumDegreeMatching(graph, { z, quotas })
      : maximumMatching(graph, { z, quotas, algorithm });
  const { capacity, maxCapacity, energy, certified, solveSeconds, unknownServers } = matching;
  if (unknownServers.length > 0) {
    note(`the quotas name unknown servers, which play no part: ${someOf(unknownServers)}`);
  }
  const explanation = explains ? explain(graph, { z, quotas }) : undefined;
  if (out === STANDARD_STREAM) await printAssignment(matching);
  else if (out !== undefined) writeAssignment(matching, out);

  if (json) {
    const { users, servers, edges } = graph;
    const answer = { capacity, maxCapacity, energy, certified, readSeconds, solveSeconds };
    printJson({ users, servers, edges, ...answer, ...(quotas && { unknownServers }), explanation });
    return;
  }
  const lines = [
    ...summary(graph, matching, readSeconds),
    ...(explanation ? ['', ...explanationText(explanation)] : []),
  ];
  if (out === STANDARD_STREAM) lines.forEach(say);
  else printLines(lines);
}
