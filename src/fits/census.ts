/** The counts of nodes of low degree that go with a threshold, and their exact means. */

import { binomialTail } from '../maths/binomial.js';
import type { Seating } from '../maths/saturation.js';

const COUNTS = [
  'usersOfDegree0',
  'usersOfDegree1',
  'usersOfDegree2',
  'seatsWithoutEdge',
  'serversBelowZ',
  'serversAtZ',
  'serversOneAboveZ',
] as const;

/** The counts hold after `censusDraws` random pairs. A pair that comes twice counts twice. */
export const CENSUS_COLUMNS = ['censusDraws', ...COUNTS] as const;
export type CensusColumn = (typeof CENSUS_COLUMNS)[number];

/** Gives a column, with NaN for a sample that has no census. */
export type Census = (name: CensusColumn) => Float64Array;

export function meanCounts(
  { users, servers, z }: Seating,
  draws: number,
): Record<(typeof COUNTS)[number], number> {
  const ofUser = binomialTail(draws, draws / users);
  const ofServer = binomialTail(draws, draws / servers);
  const exactly = (atLeast: (degree: number) => number, degree: number): number =>
    atLeast(degree) - atLeast(degree + 1);
  let seats = 0;
  for (let seat = 1; seat <= z; seat++) seats += 1 - ofServer(seat);
  return {
    usersOfDegree0: users * exactly(ofUser, 0),
    usersOfDegree1: users * exactly(ofUser, 1),
    usersOfDegree2: users * exactly(ofUser, 2),
    seatsWithoutEdge: servers * seats,
    serversBelowZ: servers * (1 - ofServer(z)),
    serversAtZ: servers * exactly(ofServer, z),
    serversOneAboveZ: servers * exactly(ofServer, z + 1),
  };
}

/** Each count less its mean; NaN for a sample that lacks the census of the others. */
export function surplusesOf(size: Seating, census: Census): Float64Array[] {
  const draws = census('censusDraws');
  const common = draws.find(Number.isFinite);
  const means = common === undefined ? undefined : meanCounts(size, common);
  return COUNTS.map((name) => {
    const expected = Number(means?.[name]);
    return census(name).map((count, at) => (draws[at] === common ? count - expected : Number.NaN));
  });
}
