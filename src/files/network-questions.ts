/** The reader's doubts about a network: those that `network` answers, and those that it raises. */

import { ZMatchError } from '../base/errors.js';
import { type Graph, storageOf } from '../graph/graph.js';
import type { Reading } from '../graph/reading.js';
import { AmbiguousFileError, causeOf } from './ambiguous-file.js';
import { isNetwork, isSignOfNetwork, SIGNS } from './network-options.js';
import { type Offer, questionOf } from './offers.js';
import type { ReadOptions } from './read-options.js';

/** Reads the one file, and answers nothing. */
type Read = (options: ReadOptions) => Graph;
type Idea = Pick<Offer, 'options' | 'flags' | 'meaning'>;

/** A square of more columns is hardly a list of edges with their weights and times. */
const WIDEST_LIST = 4;

const IDEAS = {
  network: [{ network: true }, '--network', 'a directed network, with each node on both sides'],
  rows: [{ user: 1, choices: '2-' }, '--user 1 --choices 2-', 'a node, then those it points to'],
  table: [{ format: 'table' }, '--format table', 'an adjacency matrix'],
  namedTable: [
    { format: 'table', header: true },
    '--format table --header',
    'a matrix under its nodes',
  ],
  list: [{ format: 'edges' }, '--format edges', 'a list of edges'],
  header: [{ header: true }, '--header', 'it is a header'],
  asIs: [{ asIs: true }, '--as-is', 'it is an edge'],
  edge: [{ header: false }, '--no-header', 'it is an edge'],
} as const satisfies Record<string, readonly [ReadOptions, string, string]>;

function ideasOf(names: readonly (keyof typeof IDEAS)[], asked: ReadOptions): Idea[] {
  return names.map((name) => {
    const [more, flags, meaning] = IDEAS[name];
    return { options: { ...asked, ...more }, flags, meaning };
  });
}

function statesShape({ format, columns, choices, server, roster, reading }: ReadOptions): boolean {
  const shapes = [columns, choices, server, reading];
  return format === 'edges' || format === 'table' || roster === true || shapes.some(Boolean);
}

/** What settles the question for a network, unless it has any other cause. */
function answerTo(question: AmbiguousFileError, asked: ReadOptions): ReadOptions | undefined {
  const cause = causeOf(question);
  if (cause.split('; and ').every(isSignOfNetwork)) {
    return SIGNS.find(([sign]) => sign.test(cause))?.[1];
  }
  // A repeated edge counts once, whatever its rows say besides.
  if (/: some pairs stand in several rows, (?!.*; and )/s.test(cause)) return { asIs: true };
  const table = question.offers.find(({ flags }) => flags === '--format table');
  const areRivalsLists = question.offers.every(({ flags }) => /--format \w+$/.test(flags));
  const isSquare = table?.users === table?.servers && (table?.users ?? 0) > WIDEST_LIST;
  return isSquare && areRivalsLists && !statesShape(asked) ? { format: 'table' } : undefined;
}

function readAnswering(read: Read, options: ReadOptions): Graph {
  try {
    return read(options);
  } catch (error) {
    const answer = error instanceof AmbiguousFileError && answerTo(error, options);
    const isNew = (name: string): boolean => Reflect.get(options, name) === undefined;
    if (!answer || !Object.keys(answer).every(isNew)) throw error;
    return readAnswering(read, { ...options, ...answer });
  }
}

/** The offers that give a network. One that lacks ranks cannot be tried, and stays. */
function tried(read: Read, ideas: readonly (Idea | Offer)[]): Offer[] {
  return ideas.flatMap((idea): Offer[] => {
    if ('wordsToRank' in idea && idea.wordsToRank.length > 0) return [idea];
    let graph: Graph | undefined;
    try {
      graph = readAnswering(read, idea.options);
      graph = checkedList(read, graph, idea.options, '');
      const { users, servers } = graph;
      const firstUser = storageOf(graph).shown?.firstUser ?? null;
      return [{ ...idea, firstUser, users, servers, partial: false, wordsToRank: [] }];
    } catch (error) {
      if (!(error instanceof ZMatchError)) throw error;
      // An offer must settle everything, so it takes in the answers to the checks of a list.
      const further = graph && error instanceof AmbiguousFileError ? error.offers : [];
      return further.map((its) => ({
        ...its,
        flags: `${idea.flags} ${its.flags}`,
        meaning: `${idea.meaning}; ${its.meaning}`,
      }));
    }
  });
}

function isFirstOfItsKind(offer: Offer, place: number, all: readonly Offer[]): boolean {
  const isSame = ({ options, users, firstUser }: Offer): boolean =>
    options.format === 'table' && users === offer.users && firstUser === offer.firstUser;
  return offer.options.format !== 'table' || all.findIndex(isSame) === place;
}

/** How often a node is an end of an edge. */
function degreeOf(graph: Graph, node: number): number {
  const { offsets, neighbours } = storageOf(graph);
  const out = (offsets[node + 1] as number) - (offsets[node] as number);
  return neighbours.reduce((sum, head) => sum + Number(head === node), out);
}

function hasNode(graph: Graph, labels: readonly string[]): boolean {
  for (let node = 0; node < graph.users; node++) {
    if (labels.includes(String(graph.userLabel(node)))) return true;
  }
  return false;
}

/** Whether the first edge could be the numbers of the nodes and of the other edges. */
function startsWithCounts(graph: Graph): boolean {
  const second = storageOf(graph).neighbours[0] as number;
  if (graph.edges < 3 || Number(graph.userLabel(second)) !== graph.edges - 1) return false;
  const nodes = Number(graph.userLabel(0));
  for (let node = 0; node < graph.users; node++) {
    if (node !== second && !(Number(graph.userLabel(node)) <= nodes)) return false;
  }
  return true;
}

/** As a row of units under the header does. */
function startsWithWords(graph: Graph): boolean {
  const second = storageOf(graph).neighbours[0];
  for (let node = 0; node < graph.users; node++) {
    const isWord = Number.isNaN(Number(graph.userLabel(node)));
    if (isWord !== (node === 0 || node === second)) return false;
  }
  return startsApart(graph);
}

function startsApart(graph: Graph): boolean {
  const { offsets, neighbours } = storageOf(graph);
  const second = neighbours[0] as number;
  const degree = degreeOf(graph, 0) + (second === 0 ? 0 : degreeOf(graph, second));
  return graph.edges > 1 && offsets[1] === 1 && degree === 2;
}

/** The core takes these lists with a note or none, but a slip would change the count of nodes. */
function checkedList(read: Read, graph: Graph, asked: ReadOptions, context: string): Graph {
  const { shape, columns, header, firstLine } = graph.reading as Reading;
  if (shape !== 'list') return graph;
  const headings = columns.slice(0, 2).map(({ heading }) => heading);
  const offersOf = (...names: (keyof typeof IDEAS)[]): Offer[] =>
    tried(read, ideasOf(names, asked));
  const noted = (pattern: RegExp): string | undefined =>
    graph.notes.map((note) => pattern.exec(note)?.[1]).find(Boolean);

  const mayBeSquare = columns.length > 2 && graph.edges <= columns.length + 1;
  if (mayBeSquare && !statesShape(asked) && !/^(source|from)$/i.test(headings[0] ?? '')) {
    const offers = offersOf('table', 'namedTable', 'list').filter(isFirstOfItsKind);
    const cause = `${context}: this could be an adjacency matrix, or a list of edges`;
    if (offers.some(({ options }) => options.format === 'table')) throw questionOf(cause, offers);
  }
  if (header && !asked.asIs && !asked.ignoreLines && !asked.reading && startsWithWords(graph)) {
    const cause = `${context}: line ${firstLine} has two words, and all other nodes are numbers`;
    const options = { ...asked, ignoreLines: firstLine };
    const ignore = { options, flags: `--ignore-lines ${firstLine}`, meaning: 'it is no edge' };
    throw questionOf(cause, [...tried(read, [ignore]), ...offersOf('asIs')]);
  }
  if (asked.header !== undefined || asked.reading) return graph;
  if (noted(/^(line \d+, .*), is read as a header;/s) && hasNode(graph, headings)) {
    return readAnswering(read, { ...asked, header: false });
  }
  const firstRow = noted(/^(line \d+, .*), is read as data;/s);
  if (firstRow && startsApart(graph)) {
    const cause = `${context}: ${firstRow}, names two nodes that no other row has`;
    throw questionOf(cause, offersOf('header', 'edge'));
  }
  if (!header && !graph.notes[0]?.startsWith('JSON') && startsWithCounts(graph)) {
    const cause = `${context}: line ${firstLine} could count the nodes and the edges`;
    const meaning = 'it does; the nodes without an edge are left out';
    const skip = { options: { ...asked, skip: firstLine }, flags: `--skip ${firstLine}`, meaning };
    throw questionOf(cause, [...tried(read, [skip]), ...offersOf('edge')]);
  }
  return graph;
}

/** For a file that can be read again. Without `network`, a question may come to offer it. */
export function readMindingNetworks(read: Read, asked: ReadOptions, context: string): Graph {
  let graph: Graph;
  try {
    if (!isNetwork(asked)) return read(asked);
    graph = readAnswering(read, asked);
  } catch (error) {
    if (!(error instanceof AmbiguousFileError)) throw error;
    const cause = causeOf(error);
    if (isNetwork(asked)) {
      const own = ideasOf(statesShape(asked) ? [] : ['rows', 'namedTable'], asked);
      const offers = tried(read, [...error.offers, ...own]).filter(isFirstOfItsKind);
      throw offers.length > 0 ? questionOf(cause, offers) : error;
    }
    const more = isSignOfNetwork(cause) ? tried(read, ideasOf(['network'], asked)) : [];
    throw more.length > 0 ? questionOf(cause, [...error.offers, ...more]) : error;
  }
  return checkedList(read, graph, asked, context);
}
