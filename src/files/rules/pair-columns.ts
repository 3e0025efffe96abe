/** Which columns of a file of pairs hold what. A mistyped name must not change that, so headings go first. */

import { someOf } from '../../base/format.js';
import { hasTopic } from '../../host/words.js';
import { headingsOf } from '../read-quotas.js';
import { couldBeRounds, type Known, namesInCell, roundIn } from './cells.js';
import { ROUND } from './sources.js';

export interface PairColumns {
  /** The parts of the name. */
  user: number[];
  /** Each has the parts of a name, and perhaps the round that its heading gives. */
  servers: { parts: number[]; round?: number | undefined }[];
  round?: number | undefined;
  /** A no in it drops the row. */
  answer?: number | undefined;
}

export interface PairSheet {
  header: string[] | undefined;
  /** The first rows. */
  sample: string[][];
  known: Known;
  option: string;
  rounds: number | undefined;
  refuse(reason: string): Error;
}

/** A first row of unknown names is a pair too, and so an error. */
export function isHeader(row: readonly string[], { graph, isUser, isServer }: Known): boolean {
  if (row.includes('user') && row.includes('server')) return true;
  if (row.some((cell) => isUser(cell) || isServer(cell))) return false;
  const headings = new Set(graph.reading?.columns.map(({ heading }) => heading.toLowerCase()));
  const isHeading = (cell: string): boolean =>
    headings.has(cell.toLowerCase()) || (!/\d/.test(cell) && hasTopic(cell, 'heading'));
  return row.filter(Boolean).some(isHeading);
}

const cellsAt = ({ sample }: PairSheet, place: number): string[] =>
  sample.map((row) => row[place] as string).filter(Boolean);
const onlyOf = (places: number[]): number[] | undefined =>
  places.length === 1 ? places : undefined;

/** By the word for the side, or by the headings that the wishes have for it. */
function headed({ header = [], known }: PairSheet, side: 'user' | 'server'): number[] | undefined {
  const placeOf = (heading: string): number =>
    header.findIndex((its) => its.toLowerCase() === heading.toLowerCase());
  if (placeOf(side) >= 0) return [placeOf(side)];
  const places = headingsOf(known.graph, `${side}s`).parts.map(placeOf);
  return places.length > 0 && !places.includes(-1) ? places : undefined;
}

/** Of two that fit as well, the first; but a header could have told otherwise. */
function userByNames(sheet: PairSheet, places: number[]): number[] {
  const { isUser, isServer } = sheet.known;
  const fitOf = (place: number): number => {
    const cells = cellsAt(sheet, place);
    return (
      cells.filter((cell) => namesInCell(cell, isUser).some(isUser)).length -
      cells.filter(isServer).length
    );
  };
  const [best, next] = places.toSorted((a, b) => fitOf(b) - fitOf(a));
  if (sheet.header && best !== undefined && next !== undefined && fitOf(best) === fitOf(next)) {
    throw sheet.refuse('it is not clear which column has the users; head it "user"');
  }
  return best === undefined ? [] : [best];
}

function withoutHeader(sheet: PairSheet, places: number[]): PairColumns {
  const user = userByNames(
    sheet,
    [0, 1].filter((place) => place < (sheet.sample[0]?.length ?? 0)),
  );
  const rest = places.filter((place) => place !== user[0]);
  const isNumbers = (place: number): boolean =>
    cellsAt(sheet, place).every((cell) => /^\d+$/.test(cell));
  if (rest.length > 1 && rest.every(isNumbers)) {
    throw sheet.refuse(
      'with more than two columns of numbers, it needs a header, such as user,server,round',
    );
  }
  const hasRound = rest.length === 2 && isNumbers(rest[1] as number) && sheet.rounds !== undefined;
  const round = hasRound ? rest.pop() : undefined;
  return { user, servers: rest.map((place) => ({ parts: [place] })), round };
}

function withHeader(sheet: PairSheet, header: string[], filled: number[]): PairColumns {
  const { known, option, rounds, refuse } = sheet;
  const has =
    (topic: Parameters<typeof hasTopic>[1]) =>
    (place: number): boolean =>
      hasTopic(header[place] as string, topic);
  const { per } = headingsOf(known.graph, 'users');
  const [period, named] = [per, ROUND].map((name) =>
    filled.find((place) => header[place]?.toLowerCase() === name?.toLowerCase()),
  );
  const stated = headed(sheet, 'server');
  let rest = filled.filter(
    (place) => place !== period && place !== named && !stated?.includes(place),
  );
  const user =
    headed(sheet, 'user') ?? onlyOf(rest.filter(has('user'))) ?? userByNames(sheet, rest);
  rest = rest.filter((place) => !user.includes(place));

  const isRound = (place: number): boolean =>
    has('period')(place) &&
    !/\d/.test(header[place] as string) &&
    couldBeRounds(cellsAt(sheet, place), rounds ?? 0);
  const isAnswer = (place: number): boolean => {
    const cells = sheet.sample.map((row) => row[place] as string);
    const isOwn = header[place]?.toLowerCase().startsWith(option.slice(0, 3));
    const isMark = (cell: string): boolean =>
      cell === '' ||
      hasTopic(cell, 'yes') ||
      hasTopic(cell, 'no') ||
      (isOwn === true && /^[01]$/.test(cell));
    const picks = isOwn || (!has('aside')(place) && !cells.every((cell) => hasTopic(cell, 'yes')));
    return picks && cells.every((cell) => !known.isServer(cell) && isMark(cell));
  };
  const hasSpare = rest.length > (stated ? 0 : 1);
  const [round = hasSpare ? rest.find(isRound) : undefined, answer] = [
    named === period ? undefined : named,
    hasSpare ? rest.find(isAnswer) : undefined,
  ];
  if (answer !== undefined && !header[answer]?.toLowerCase().startsWith(option.slice(0, 3))) {
    throw refuse(
      `the column ${header[answer]} says yes or no; head it "${option}" if it picks the rows, or else remove it`,
    );
  }
  rest = rest.filter((place) => place !== round && place !== answer);

  const open = rest.filter((place) => has('server')(place) || !has('aside')(place));
  const areAlike =
    open.length > 0 &&
    new Set(open.map((place) => header[place]?.replace(/[\d\s]/g, ''))).size === 1;
  const chosen =
    onlyOf(rest) ??
    (areAlike ? open : undefined) ??
    onlyOf(open.filter(has('outcome'))) ??
    onlyOf(open.filter(has('server')));
  if (!stated && !chosen && rest.length > 0) {
    throw refuse(
      `the servers could be in ${someOf(rest.map((place) => header[place] as string))}; head the right column "server"`,
    );
  }
  const roundOf = (place: number): number | undefined =>
    rounds && has('period')(place) ? roundIn(header[place] as string) : undefined;
  const servers = stated
    ? [{ parts: stated }]
    : (chosen ?? []).map((place) => ({ parts: [place], round: roundOf(place) }));
  const inPeriod = (parts: number[]): number[] =>
    period === undefined ? parts : [...parts, period];
  return {
    user: inPeriod(user),
    servers: servers.map((its) => ({ ...its, parts: inPeriod(its.parts) })),
    round,
    answer,
  };
}

export function pairColumns(sheet: PairSheet, filled: number[]): PairColumns {
  const columns = sheet.header
    ? withHeader(sheet, sheet.header, filled)
    : withoutHeader(sheet, filled);
  if (columns.user.length > 0 && columns.servers.length > 0) return columns;
  throw sheet.refuse('expected a user and a server in each row');
}
