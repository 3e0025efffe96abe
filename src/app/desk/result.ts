/** An assignment as the page shows it. */

import type { Project } from '../../files/project/format.js';
import type { Solved } from '../../files/solve-file.js';
import { furtherColumns } from '../../graph/further-columns.js';
import { type Answer, answerOf } from '../../solve/answer.js';
import { signOf } from '../../solve/preference.js';
import { countAt } from '../../solve/quotas.js';
import { listsOf, type WishLists } from './wishes.js';

/** The grade of a pair that is no wish. */
const UNLISTED = Infinity;

export interface Placed {
  user: number;
  server: number;
  /** From 1; or 0 without rounds. */
  round: number;
  /** The wish's rank; or, for costs and scores, its place among the user's own. */
  grade: number;
}

/** A server in one round. */
export interface Sitting {
  server: number;
  round: number;
  places: number;
  isClosed: boolean;
}

export interface Result extends WishLists {
  /** By user, and then by round. */
  pairs: Placed[];
  /** By server, and then by round. */
  sittings: Sitting[];
  /** How many pairs all users want together. */
  wanted: number;
  /** How many each wants; or one number for all. */
  wants: Uint32Array;
  total: number | null;
  /** By what share it might still improve, after a time limit. */
  gap: number;
  drivers: string[] | undefined;
  notes: string[];
  /** The file's further columns, with a cell for each user. */
  details: { heading: string; cells: string[] }[];
}

/** Other steps of the page show these. */
const TOLD_ELSEWHERE = [
  'detected',
  'reading',
  'weights',
  'no-quota',
  'unused-weights',
  'repeated-pairs',
  'not-proved',
];

function gradeOf(
  { offsets, neighbours, weights }: WishLists,
  user: number,
  server: number,
): number {
  const [first, end] = [offsets[user] as number, offsets[user + 1] as number];
  const place = neighbours.subarray(first, end).indexOf(server);
  if (place < 0) return UNLISTED;
  if (weights === undefined) return 1;
  const [own, sign] = [weights.values[first + place] as number, signOf(weights.name)];
  if (weights.name === 'rank') return own;
  return (
    1 + new Set(weights.values.subarray(first, end).filter((its) => sign * its < sign * own)).size
  );
}

function pairsOf({ servers, userAt, rounds }: Answer, lists: WishLists): Placed[] {
  const pairs: Placed[] = [];
  servers.forEach((server, entry) => {
    const user = userAt(entry) as number;
    if (server >= 0)
      pairs.push({
        user,
        server,
        round: rounds?.[entry] ?? 0,
        grade: gradeOf(lists, user, server),
      });
  });
  return pairs.sort((a, b) => a.user - b.user || a.round - b.round);
}

function sittingsOf(solved: Solved, { servers: rows, rules }: Project, names: string[]): Sitting[] {
  const { quotas } = answerOf(solved.result).problem.places;
  const roundsOf = new Map(rows.map(({ name, rounds }) => [name, rounds]));
  const closed = new Set([
    ...(solved.closed ?? []).map(String),
    ...(solved.closedRounds ?? []).map(({ server, round }) => `${server}\n${round}`),
  ]);
  const rounds = rules.rounds ? Array.from({ length: rules.rounds }, (_, its) => its + 1) : [0];
  return names.flatMap((name, server) =>
    rounds.map((round) => ({
      ...{ server, round },
      places: roundsOf.get(name)?.[round - 1]?.places ?? countAt(quotas, server),
      isClosed: closed.has(name) || closed.has(`${name}\n${round}`),
    })),
  );
}

export function resultOf(solved: Solved, project: Project): Result {
  const answer = answerOf(solved.result);
  const lists = listsOf(answer.problem);
  const [headings, cellsOf] = furtherColumns(solved.graph);
  const rows = lists.users.map((user) => cellsOf({ user, server: null }));
  return {
    ...lists,
    pairs: pairsOf(answer, lists),
    sittings: sittingsOf(solved, project, lists.servers),
    wanted: answer.problem.wants.total,
    wants: answer.problem.wants.quotas,
    total: solved.cost ?? solved.score ?? null,
    gap: solved.gap ?? 0,
    drivers: solved.driverNodes?.map(String),
    notes: solved.notes
      .filter(({ kind }) => !TOLD_ELSEWHERE.includes(kind))
      .map(({ text }) => text),
    details: headings
      .map((heading, column) => ({ heading, cells: rows.map((row) => row[column] ?? '') }))
      .filter(({ cells }) => cells.some(Boolean)),
  };
}
