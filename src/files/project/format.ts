/** A project: a file of wishes with all that was decided about it. `docs/browser/page.md` describes the format. */

import * as v from 'valibot';
import { fromBase64, toBase64 } from '../../base/base64.js';
import { messageOf, ZMatchError } from '../../base/errors.js';
import { safeJson } from '../../base/format.js';
import { OBJECTIVES } from '../../base/option-values.js';

export const PROJECT_FORMAT = 1;

const number = v.optional(v.number());
const text = v.optional(v.string());
const flag = v.optional(v.boolean());
const limits = { places: number, minimum: number };
/** A user, a server, and perhaps a round. */
const pairs = v.array(
  v.union([
    v.strictTuple([v.string(), v.string()]),
    v.strictTuple([v.string(), v.string(), v.number()]),
  ]),
);
const noun = v.strictObject({ one: v.string(), many: v.string() });

const stored = v.strictObject({
  zmatchProject: v.literal(PROJECT_FORMAT),
  title: v.string(),
  nouns: v.strictObject({ user: v.optional(noun), server: v.optional(noun) }),
  /** The options of `readGraph`, which checks them. */
  reading: v.record(v.string(), v.unknown()),
  /** Columns of the wishes. A text could name a file for `fixed` and `forbidden`, so those are numbers. */
  columns: v.strictObject({
    priority: v.optional(v.union([v.string(), v.number()])),
    fixed: number,
    forbidden: number,
  }),
  merges: v.array(v.strictTuple([v.string(), v.nullable(v.pipe(v.string(), v.nonEmpty()))])),
  servers: v.array(
    v.strictObject({
      ...{ name: v.string(), ...limits, group: text, slot: text },
      rounds: v.optional(v.array(v.strictObject(limits))),
    }),
  ),
  /** Whether `servers` is meant to be complete, since it came from a file. */
  hasList: v.boolean(),
  groups: v.array(v.strictObject({ name: v.string(), ...limits })),
  userQuotas: v.array(v.strictTuple([v.string(), v.number()])),
  fixed: pairs,
  forbidden: pairs,
  keep: pairs,
  /** Options of `solve`, which checks their ranges. */
  rules: v.strictObject({
    ...{ z: number, minimums: number, perUser: number, rounds: number, seed: number },
    ...{ unservedCost: number, timeLimit: number },
    ...{ fill: flag, balance: flag, balanceUsers: flag, close: flag },
    objective: v.optional(v.picklist(OBJECTIVES)),
    rankCosts: v.optional(v.array(v.number())),
    priorityOrder: v.optional(v.array(v.string())),
  }),
  wishes: v.strictObject({ name: v.string(), base64: v.string() }),
});

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

export type Project = Omit<v.InferOutput<typeof stored>, 'wishes'> & { wishes: NamedFile };
export type ServerRow = Project['servers'][number];
export type NamedPairs = Project['fixed'];

export function newProject(wishes: NamedFile, title: string, seed: number): Project {
  return {
    ...{ zmatchProject: PROJECT_FORMAT, title, nouns: {}, reading: {}, columns: {}, merges: [] },
    ...{ servers: [], hasList: false, groups: [], userQuotas: [] },
    ...{ fixed: [], forbidden: [], keep: [], rules: { seed }, wishes },
  };
}

/** A line for each field. */
export function projectText({ zmatchProject, wishes, ...fields }: Project): string {
  const file = { name: wishes.name, base64: toBase64(wishes.bytes) };
  const lines = Object.entries({ zmatchProject, ...fields, wishes: file }).map(
    ([name, value]) => `  "${name}": ${safeJson(value)}`,
  );
  return `{\n${lines.join(',\n')}\n}\n`;
}

export function parseProject(content: string, name: string): Project {
  const refusal = (reason: string): Error =>
    new ZMatchError('bad-data', `cannot open ${name} as a project: ${reason}`);
  const unlessDamaged = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      throw refusal(`it is damaged (${messageOf(error)})`);
    }
  };
  const data = unlessDamaged(() => JSON.parse(content));
  if (typeof data.zmatchProject === 'number' && data.zmatchProject > PROJECT_FORMAT)
    throw refusal(`it has format ${data.zmatchProject}, which needs a later zmatch-native`);
  const { success, output, issues } = v.safeParse(stored, data, { abortEarly: true });
  if (!success) throw refusal(`its field ${v.getDotPath(issues[0])} is missing, unknown or wrong`);
  for (const field of ['servers', 'groups'] as const) {
    if (new Set(output[field].map((row) => row.name)).size < output[field].length)
      throw refusal(`its field ${field} has a name twice`);
  }
  const bytes = unlessDamaged(() => fromBase64(output.wishes.base64));
  return { ...output, wishes: { name: output.wishes.name, bytes } };
}
