/** Changes to a project that several parts of the page make. Each gives the fields that change. */

import type { NamedPairs, Project, ServerRow } from '../../files/project/format.js';

type Edit = Partial<Project>;

function withoutUndefined<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

export function withRules({ rules }: Project, more: Project['rules']): Edit {
  return { rules: withoutUndefined({ ...rules, ...more }) };
}

export function withReading({ reading }: Project, more: object): Edit {
  return { reading: withoutUndefined({ ...reading, ...more }) };
}

/** Changes the row of that name, or adds it. */
export function withRow<Row extends { name: string }>(rows: Row[], row: Row): Row[] {
  const place = rows.findIndex(({ name }) => name === row.name);
  return place < 0 ? [...rows, row] : rows.with(place, { ...rows[place], ...row });
}

export function withServer({ servers }: Project, row: ServerRow): Edit {
  return { servers: withRow(servers, row) };
}

/** The rows of a file, with the former values of each kind that the file has none of. */
export function withTypedValues(rows: ServerRow[], former: ServerRow[]): ServerRow[] {
  const fields = (['places', 'minimum', 'group', 'slot', 'rounds'] as const).filter((field) =>
    rows.every((row) => row[field] === undefined),
  );
  const byName = new Map(former.map((row) => [row.name, row]));
  return rows.map((row) => ({
    ...row,
    ...Object.fromEntries(fields.map((field) => [field, byName.get(row.name)?.[field]])),
  }));
}

/** Wishes for these now count for `target`, or with `null` not at all. Earlier merges into them follow. */
export function withMerge(
  { merges, servers }: Project,
  names: string[],
  target: string | null,
): Edit {
  const gone = new Set(names);
  const earlier = merges.map(([from, to]): Project['merges'][number] => [
    from,
    to !== null && gone.has(to) ? target : to,
  ]);
  return {
    merges: [...new Map([...earlier, ...names.map((name) => [name, target] as const)])],
    servers: servers.filter(({ name }) => !gone.has(name)),
  };
}

/** A pair is never both fixed and forbidden. Whoever takes one server has one pin. */
export function withPair(
  project: Project,
  rule: 'fixed' | 'forbidden',
  pair: NamedPairs[number],
): Edit {
  const [user, server, round] = pair;
  const { perUser = 1, rounds } = project.rules;
  const takesOne = !rounds && (new Map(project.userQuotas).get(user) ?? perUser) <= 1;
  const isReplaced = (its: NamedPairs[number]): boolean =>
    rule === 'fixed' && its[0] === user && (takesOne || (round !== undefined && its[2] === round));
  const others = (pairs: NamedPairs): NamedPairs =>
    pairs.filter((its) => its[0] !== user || its[1] !== server);
  const lists = {
    fixed: others(project.fixed).filter((its) => !isReplaced(its)),
    forbidden: others(project.forbidden),
  };
  return { ...lists, [rule]: [...lists[rule], pair] };
}

export const newSeed = (): number => Math.floor(Math.random() * 1e6);
