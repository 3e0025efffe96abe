/** Graphs from files. */

import { invalidOption, wrapError } from '../base/errors.js';
import { adoptGraph, type Graph, type Label, type Labels } from '../graph/graph.js';
import { lazyReading } from '../graph/reading.js';
import { tableOf } from '../graph/table.js';
import { decodeLabels } from '../host/labels.js';
import { allocator, type BuiltLabels, native } from '../host/native.js';
import { parseOptions } from '../input/options.js';
import {
  canReread,
  type FileOrBytes,
  identityOfInput,
  nameOfInput,
  sourceOf,
} from './file-input.js';
import { isNetwork, notesFor, optionsForNetwork } from './network-options.js';
import { readMindingNetworks } from './network-questions.js';
import { answered } from './offers.js';
import { asNetwork, type Contents, fromOne } from './read-network.js';
import {
  nativeOptions,
  preferIn,
  type ReadOptions,
  readOptions,
  type UsualWeights,
} from './read-options.js';

/** JSON's numbers stay numbers, if JavaScript keeps every digit of them all. */
function labelsOf(built: BuiltLabels): Labels<Label> {
  const labels = decodeLabels(built);
  for (let index = 0; built.areNumbers && index < built.ends.length; index++) {
    if (String(Number(labels(index))) !== labels(index)) return labels;
  }
  return built.areNumbers ? (index) => Number(labels(index)) : labels;
}

function* pairsOf(built: BuiltLabels, isTransposed: boolean): Generator<[string, string]> {
  const [labelOf, turn] = [decodeLabels(built), Number(isTransposed)];
  for (let first = 0; first < built.ends.length; first += 2)
    yield [labelOf(first + turn), labelOf(first + 1 - turn)];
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

function readOnce(usual: UsualWeights, file: FileOrBytes, given: ReadOptions): Graph {
  const network = isNetwork(given);
  const options = network ? optionsForNetwork(given) : given;
  const [source, name, identity] = [sourceOf(file), nameOfInput(file), identityOfInput(file)];
  const checked = nativeOptions(name, options, usual);
  const context = `cannot read ${name}`;
  const outcome = native((core) => core.readGraph(allocator, source, checked), context);
  const { userLabels, serverLabels, firstUser, leftOut, periods, rest, vetoes, ...read } = answered(
    outcome,
    context,
    given,
  );
  const prefer = preferIn(options);
  if (options.weights !== undefined && read.weights === undefined && prefer !== 'none') {
    throw invalidOption('weights', `names a column, but ${name} has no list of edges with columns`);
  }
  let contents: Contents = {
    ...read,
    labels: [userLabels && labelsOf(userLabels), serverLabels && labelsOf(serverLabels)],
    weights: read.weights && { ...read.weights, prefer },
    notes: notesFor(read.notes, network),
    reading: lazyReading(read.reading, { prefer: prefer ?? null, ...(network && { network }) }),
  };
  try {
    if (network) contents = asNetwork(file, contents);
  } catch (error) {
    throw wrapError(error, `${context} as a network`);
  }
  const { graph, labels, ...provenance } = contents;
  const areNumerals = (built?: BuiltLabels): boolean => network || built?.areNumbers === true;
  // The core's preview has the rows' numbers and a matrix's zeros, which a network may have replaced.
  const isShown =
    contents.droppedZeros === read.droppedZeros && !(network && !userLabels && serverLabels);
  return adoptGraph(graph, labels[0] ?? fromOne, labels[1] ?? fromOne, {
    ...provenance,
    source: identity,
    shown: { ...(firstUser !== undefined && isShown && { firstUser }), leftOut },
    periods,
    rest: rest && tableOf(rest, 2),
    vetoes: vetoes && (() => pairsOf(vetoes, contents.reading().transpose)),
    numerals: [areNumerals(userLabels), areNumerals(serverLabels)],
    isNetwork: network,
  });
}

/** For a caller that knows already which weights it will use, and so saves reading the others. */
export function readGraphKeeping(
  usual: UsualWeights,
  file: FileOrBytes,
  options: ReadOptions,
): Graph {
  const context = `cannot read ${nameOfInput(file)}`;
  const read = (its: ReadOptions): Graph => readOnce(usual, file, its);
  parseOptions(readOptions, options);
  return canReread(file) ? readMindingNetworks(read, options, context) : read(options);
}
