/** Graphs from files. */

import { invalidOption } from '../base/errors.js';
import { adoptGraph, type Graph, type Label, type Labels } from '../graph/graph.js';
import { lazyReading } from '../graph/reading.js';
import { decodeLabels } from '../host/labels.js';
import { allocator, type BuiltLabels, native } from '../host/native.js';
import { type FileOrBytes, identityOfInput, nameOfInput, sourceOf } from './file-input.js';
import { answered } from './offers.js';
import { nativeOptions, preferIn, type ReadOptions, type UsualWeights } from './read-options.js';

/** JSON's numbers stay numbers, if JavaScript keeps every digit of them all. */
function labelsOf(built: BuiltLabels | undefined): Labels<Label> {
  if (built === undefined) return (index) => index + 1;
  const labels = decodeLabels(built);
  for (let index = 0; built.areNumbers && index < built.ends.length; index++) {
    if (String(Number(labels(index))) !== labels(index)) return labels;
  }
  return built.areNumbers ? (index) => Number(labels(index)) : labels;
}

/**
 * Reads a form export, a poll, a table or a list, as text or as a workbook; or JSON, PrefLib or
 * Matrix Market; gzipped or not; from a path, from `'-'` for standard input, or from bytes. The
 * graph's `notes` say what was detected, and its `reading` has that as data.
 *
 * @throws {AmbiguousFileError} if the file could mean two things, with an offer for each.
 * @example
 * readGraph('wishes.csv', { columns: ['student', 'course'] }).users;
 */
export function readGraph(file: FileOrBytes, options: ReadOptions = {}): Graph {
  return readGraphKeeping('if-any', file, options);
}

/** For a caller that knows already which weights it will use, and so saves reading the others. */
export function readGraphKeeping(
  usual: UsualWeights,
  file: FileOrBytes,
  options: ReadOptions,
): Graph {
  const [source, name, identity] = [sourceOf(file), nameOfInput(file), identityOfInput(file)];
  const checked = nativeOptions(name, options, usual);
  const context = `cannot read ${name}`;
  const outcome = native((core) => core.readGraph(allocator, source, checked), context);
  const { graph, weights, userLabels, serverLabels, ...read } = answered(outcome, context, options);
  const { droppedZeros, notes, reading, periods, ...shown } = read;
  const prefer = preferIn(options);
  if (options.weights !== undefined && weights === undefined && prefer !== 'none') {
    throw invalidOption('weights', `names a column, but ${name} has no list of edges with columns`);
  }
  const provenance = {
    source: identity,
    weights: weights && { ...weights, prefer },
    droppedZeros,
    notes,
    shown,
    reading: lazyReading(reading, prefer),
    periods,
    numerals: [userLabels?.areNumbers === true, serverLabels?.areNumbers === true] as const,
  };
  return adoptGraph(graph, labelsOf(userLabels), labelsOf(serverLabels), provenance);
}
