/** What a file calls its users and its servers. */

import type { Graph } from '../graph/graph.js';
import type { Problem } from './problem.js';

export interface Noun {
  one: string;
  many: string;
}

export type Nouns = Record<'user' | 'server', Noun>;

/** A plural that does not just add an s stands after a colon. */
const WORDS = `student pupil child:children kid camper scout participant attendee guest member
  person:people applicant candidate employee worker volunteer teacher tutor mentor mentee intern
  nurse doctor resident patient player customer client driver reviewer judge author paper submission
  supervisor advisor team group workshop course class:classes seminar lecture module elective section
  session activity:activities club project topic thesis:theses shift slot task job role position
  room table school hospital company:companies placement station event trip`;

const KNOWN = new Map(
  WORDS.split(/\s+/).flatMap((entry) => {
    const [one = '', many = `${one}s`] = entry.split(':');
    return [one, many].map((word) => [word, { one, many }] as const);
  }),
);

/** What else a heading may say of its noun, as "Student ID" and "First choice of workshop" do. */
const FILLER =
  /^(id|no|nr|number|code|name|title|email|mail|e|address|full|first|last|second|third|st|nd|rd|th|choice|preference|wish|preferred|your|of|s)?$/;

function nounIn(headings: readonly (string | undefined)[]): Noun | undefined {
  const nouns = headings.flatMap((heading = '') => {
    const words = heading
      .slice(0, 200)
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .split(/\P{L}+/u);
    const rest = words.filter((word) => !FILLER.test(word));
    return (rest.length === 1 && KNOWN.get(rest[0] as string)) || [];
  });
  return nouns.every((noun) => noun === nouns[0]) ? nouns[0] : undefined;
}

/** Those that the headings tell. */
export function nounsInFile(given: Graph, quotaHeading?: string): Partial<Nouns> {
  const { columns = [], shape, transpose, network } = given.reading ?? {};
  const headed = (...roles: string[]): string[] =>
    columns.filter(({ role }) => roles.includes(role) && !network).map(({ heading }) => heading);
  // In a table, the heading of a server's column is its name.
  const sides = [headed('user'), headed('choice', ...(shape === 'list' ? ['server'] : []))];
  const [ofUsers = [], ofServers = []] = transpose ? sides.reverse() : sides;
  const [user, server] = [nounIn(ofUsers), nounIn(ofServers) ?? nounIn([quotaHeading])];
  return user === server ? {} : { user, server };
}

export function nounsOf({ given, quotaHeading, nouns }: Problem): Nouns {
  const { user, server } = nounsInFile(given, quotaHeading);
  return {
    user: nouns?.user ?? user ?? { one: 'user', many: 'users' },
    server: nouns?.server ?? server ?? { one: 'server', many: 'servers' },
  };
}

export function countOf(count: number, { one, many }: Noun): string {
  return `${count} ${count === 1 ? one : many}`;
}
