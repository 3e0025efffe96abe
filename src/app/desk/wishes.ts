/** The wishes as they are understood. */

import type { AmbiguousFileError } from '../../files/ambiguous-file.js';
import type { Project } from '../../files/project/format.js';
import { poseProject } from '../../files/project/pose.js';
import { readProblem } from '../../files/read-problem.js';
import { ruleSources } from '../../files/rules/sources.js';
import { priorityInColumn, withoutRuleColumns } from '../../files/rules/wish-columns.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import type { Reading } from '../../graph/reading.js';
import { labelsOf } from '../../solve/near-misses.js';
import { type Nouns, nounsInFile } from '../../solve/nouns.js';
import { type Preference, preferenceOf, signOf, type WeightName } from '../../solve/preference.js';
import { withoutPeriod } from '../../solve/quotas.js';

/** Each user's servers, as in a graph's rows. */
export interface WishLists {
  users: string[];
  servers: string[];
  offsets: Uint32Array;
  neighbours: Uint32Array;
  weights: { name: WeightName; values: Float64Array } | undefined;
}

export interface Wished {
  name: string;
  /** With a column that parts the assignments, such as a day: the name without that. */
  stem: string;
  wishes: number;
  /** Those for whom nothing is better. */
  firsts: number;
}

export interface Wishes extends WishLists {
  reading: Reading;
  /** What a person should know of the reading. */
  notes: string[];
  nouns: Partial<Nouns>;
  wished: Wished[];
  /** The values in the column of priorities, if they are few; and what they are. */
  priorities: { values: string[]; kind: 'numbers' | 'dates' | 'unclear dates' | 'words' };
}

const MOST_PRIORITIES = 40;

export function listsOf({ graph, weights }: Preference): WishLists {
  const names = (side: 'user' | 'server'): string[] => labelsOf(graph, side, Infinity).map(String);
  const { offsets, neighbours } = storageOf(graph);
  return { users: names('user'), servers: names('server'), offsets, neighbours, weights };
}

function wishedIn({ servers, offsets, neighbours, weights }: WishLists, graph: Graph): Wished[] {
  const { periods = [] } = storageOf(graph);
  const all = servers.map((name) => ({
    name,
    stem: withoutPeriod(name, periods),
    wishes: 0,
    firsts: 0,
  }));
  const costOf = (edge: number): number => signOf(weights?.name) * (weights?.values[edge] ?? 0);
  for (let user = 0; user < graph.users; user++) {
    const [first, end] = [offsets[user] as number, offsets[user + 1] as number];
    let best = Infinity;
    for (let edge = first; edge < end; edge++) best = Math.min(best, costOf(edge));
    for (let edge = first; edge < end; edge++) {
      const server = all[neighbours[edge] as number] as Wished;
      server.wishes++;
      if (costOf(edge) === best) server.firsts++;
    }
  }
  return all;
}

function prioritiesIn(graph: Graph, column: string | number | undefined): Wishes['priorities'] {
  if (column === undefined) return { values: [], kind: 'numbers' };
  const { priority } = priorityInColumn(graph, column, { priorityOrder: [] });
  const all = new Set((priority as [string, string][]).map(([, value]) => value).filter(Boolean));
  const values = all.size > MOST_PRIORITIES ? [] : [...all];
  try {
    if (priorityInColumn(graph, column, {}).priorityOrder) return { values, kind: 'dates' };
  } catch {
    return { values, kind: 'unclear dates' };
  }
  const isNumber = (value: string): boolean => Number.isFinite(Number(value.replace(',', '.')));
  return { values, kind: [...all].every(isNumber) ? 'numbers' : 'words' };
}

export async function readWishes(project: Project): Promise<[Wishes, Graph]> {
  const { file, options, change } = poseProject(project);
  const sources = ruleSources(options);
  const toRead = { ...options, groupQuotas: undefined, ...sources.reading };
  // An offer repeats the call's options. The project only takes its own, and what the offer adds.
  const onQuestion = ({ offers }: AmbiguousFileError): undefined => {
    const isGiven = (name: string, value: unknown): boolean =>
      JSON.stringify(value) === JSON.stringify(Reflect.get(toRead, name));
    for (const offer of offers) {
      const added = Object.entries(offer.options).filter(([name, value]) => !isGiven(name, value));
      offer.options = { ...project.reading, ...Object.fromEntries(added) };
    }
  };
  const read = await readProblem(file, toRead, { onQuestion });
  const graph = change?.(read.graph) ?? read.graph;
  const preference = preferenceOf(graph, read.terms.prefer, options.rankCosts !== undefined);
  const lists = listsOf(preference);
  const { notes } = withoutRuleColumns(read, Object.values(sources.ofWishes));
  // The table shows what was detected, and what is left out.
  const told = [...notes, ...preference.notes].filter(
    ({ kind, text }) =>
      !['detected', 'weights', 'repeated-pairs'].includes(kind) && !text.startsWith('left out: '),
  );
  const wishes: Wishes = {
    ...lists,
    reading: graph.reading as Reading,
    notes: told.map(({ text }) => text),
    nouns: nounsInFile(graph),
    wished: wishedIn(lists, graph),
    priorities: prioritiesIn(graph, project.columns.priority),
  };
  return [wishes, graph];
}
