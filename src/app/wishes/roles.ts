/** What each column is for: from a reading to the menus, and from a menu to the reader's options. */

import type { Project } from '../../files/project/format.js';
import type { ReadOptions } from '../../files/read-options.js';
import type { Reading } from '../../graph/reading.js';
import { withReading, withRules } from '../state/edits.js';
import { numbersIn } from './ranges.js';

const RULES = ['priority', 'fixed', 'forbidden'] as const;
type Rule = (typeof RULES)[number];

/** A number is the rank of a choice. A `'column'` is itself a server. The last four are only ever found. */
export type Role =
  | number
  | Rule
  | 'none'
  | 'user'
  | 'server'
  | 'column'
  | 'weight'
  | 'per'
  | 'time'
  | 'answer'
  | 'conflict'
  | 'users';

export interface Column {
  number: number;
  heading: string;
  /** For the reader, to which a rule's column is of no use. */
  role: Role;
  rule?: Rule | undefined;
}

const isRule = (role: Role): role is Rule => RULES.includes(role as Rule);
const isChoice = (role: Role): role is number => typeof role === 'number';

/** While the file cannot be read, the menus still show what has been chosen. */
function statedRole(options: ReadOptions, number: number, all: number[]): Role {
  const has = (given: unknown): boolean => numbersIn(given, all).includes(number);
  if (has(options.user ?? options.columns?.[0])) return 'user';
  if (has(options.choices)) return numbersIn(options.choices, all).indexOf(number) + 1;
  if (has(options.server ?? options.columns?.[1])) return 'server';
  if (has(options.weights)) return 'weight';
  if (has(options.per)) return 'per';
  return options.format === 'table' && !has(options.ignore) ? 'column' : 'none';
}

export function columnsOf(
  project: Project,
  numbers: number[],
  top: string[],
  reading: Reading | undefined,
): Column[] {
  const found = new Map(reading?.columns.map((column) => [column.number, column]));
  const choices = (reading?.columns ?? [])
    .filter(({ role }) => role === 'choice')
    .sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
  const foundRole = (number: number): Role => {
    const column = found.get(number);
    if (column?.role === 'choice') return choices.indexOf(column) + 1;
    return column?.role === 'server' && reading?.shape === 'table'
      ? 'column'
      : (column?.role ?? 'none');
  };
  return numbers.map((number, place) => {
    const heading = (reading ? found.get(number)?.heading : top[place]) ?? '';
    const rule = RULES.find((its) =>
      [number, heading].includes(project.columns[its] ?? Number.NaN),
    );
    const role = reading ? foundRole(number) : statedRole(project.reading, number, numbers);
    return { number, heading, role, rule };
  });
}

/** What another column becomes when `column` gets `role`. A file has its wishes in one form only. */
function roleBeside(other: Column, column: Column, role: Role, isFirstOfKind: boolean): Role {
  const own = other.role;
  if (isChoice(role) && isChoice(own)) {
    if (isChoice(column.role)) return own === role ? column.role : own;
    return own >= role ? own + 1 : own;
  }
  const holdsWishes = isChoice(own) || own === 'column' || own === 'server' || own === 'users';
  if (role === 'column') {
    const isFree = own === 'none' && !other.rule && other.number > column.number && isFirstOfKind;
    return holdsWishes || isFree ? 'column' : own;
  }
  if (isChoice(role))
    return own === 'column' && other.number > column.number
      ? role + other.number
      : holdsWishes
        ? 'none'
        : own;
  if (role === 'server') return holdsWishes && own !== 'server' ? 'none' : own;
  return own === role && (role === 'per' || role === 'weight') ? 'none' : own;
}

function optionsFor(columns: Column[]): ReadOptions {
  const numbersOf = (test: (role: Role) => boolean): number[] | undefined => {
    const fitting = columns.filter(({ role }) => test(role));
    const ranked = fitting.sort((a, b) => (isChoice(a.role) ? a.role - (b.role as number) : 0));
    return ranked.length > 0 ? ranked.map(({ number }) => number) : undefined;
  };
  const of = (wanted: Role): number[] | undefined => numbersOf((role) => role === wanted);
  const [server, choices, roster] = [of('server'), numbersOf(isChoice), of('users') && true];
  return {
    ...{ server, choices, roster, columns: undefined, ignore: of('none'), per: of('per')?.[0] },
    user: roster ? undefined : (of('user') ?? 0),
    weights: server && of('weight')?.[0],
    format: of('column') && 'table',
  };
}

/** Only the times of the answers can be both the reader's and a rule's. It knows them by their heading. */
function withRule(project: Project, all: Column[], column: Column, role: Role): Partial<Project> {
  const isNamed =
    column.heading !== '' && all.filter(({ heading }) => heading === column.heading).length === 1;
  const others = Object.entries(project.columns).filter(
    ([rule]) => rule !== column.rule && rule !== role,
  );
  const own = isRule(role)
    ? [[role, role === 'priority' && isNamed ? column.heading : column.number]]
    : [];
  const changesPriority = role === 'priority' || column.rule === 'priority';
  return {
    columns: Object.fromEntries([...others, ...own]),
    ...(changesPriority && withRules(project, { priorityOrder: undefined })),
  };
}

export function withRole(
  project: Project,
  all: Column[],
  column: Column,
  chosen: Role,
): Partial<Project> {
  const rules = withRule(project, all, column, chosen);
  const role = !isRule(chosen) ? chosen : column.role === 'time' ? 'time' : 'none';
  if (role === column.role) return rules;
  const isFirstOfKind = !all.some((its) => its.role === role);
  const columns = all.map((its) => ({
    ...its,
    role: its === column ? role : roleBeside(its, column, role, isFirstOfKind),
  }));
  return { ...rules, ...withReading(project, optionsFor(columns)) };
}
