/** Where the rules of `solve` stand: in files of their own, in columns, or in the options themselves. */

import * as v from 'valibot';
import { invalidOption } from '../../base/errors.js';
import { isThere } from '../../host/disk/identity.js';
import { hasTopic } from '../../host/words.js';
import { type RuleOptions, ruleOptions } from '../../solve/rules/options.js';
import { type FileOrBytes, isFileOrBytes } from '../file-input.js';
import type { ReadOptions } from '../read-options.js';
import { type ForRules, type QuotaFileOptions, quotaFileOptions } from '../read-quotas.js';

/** A heading, or a number from 1. */
type Column = string | number;

/** Each also takes what `assign` takes. */
export interface RuleFiles {
  /** A file of pairs, or a column of the wishes. */
  fixed?: FileOrBytes | Column | RuleOptions['fixed'];
  forbidden?: FileOrBytes | Column | RuleOptions['forbidden'];
  /** An earlier `out`. */
  keep?: FileOrBytes | RuleOptions['keep'];
  /** A column of the wishes. */
  priority?: Column | RuleOptions['priority'];
  /** Each a column of the quotas. */
  groups?: Column | RuleOptions['groups'];
  slots?: Column | RuleOptions['slots'];
  /** Rows of a group and its places. */
  groupQuotas?: FileOrBytes | RuleOptions['groupQuotas'];
  groupQuotaSheet?: QuotaFileOptions['sheet'];
  groupQuotaColumns?: QuotaFileOptions['columns'];
}

const isColumn = (given: unknown): given is Column =>
  (typeof given === 'string' && given !== '') || (Number.isInteger(given) && (given as number) > 0);

function or(
  name: keyof RuleFiles & keyof typeof ruleOptions,
  ...tests: ((given: unknown) => boolean)[]
): v.GenericSchema {
  return v.optional(
    v.lazy((given) => (tests.some((test) => test(given)) ? v.unknown() : ruleOptions[name])),
  );
}

export const ruleFileOptions = {
  fixed: or('fixed', isFileOrBytes, isColumn),
  forbidden: or('forbidden', isFileOrBytes, isColumn),
  keep: or('keep', isFileOrBytes),
  priority: or('priority', isColumn),
  groups: or('groups', isColumn),
  slots: or('slots', isColumn),
  groupQuotas: or('groupQuotas', isFileOrBytes),
  groupQuotaSheet: quotaFileOptions.sheet,
  groupQuotaColumns: quotaFileOptions.columns,
};

export interface RuleSources {
  files: Partial<Record<'fixed' | 'forbidden' | 'keep' | 'groupQuotas', FileOrBytes>>;
  ofWishes: Partial<Record<'fixed' | 'forbidden' | 'priority', Column>>;
  ofQuotas: Partial<Record<'groups' | 'slots', Column>>;
  /** Whether there is anything to read beyond the wishes and the quotas. */
  areAny: boolean;
  /** What the readers need to know. */
  reading: ReadOptions & { groupQuotas?: FileOrBytes | undefined; forRules?: ForRules };
}

/** The heading of the quotas' column for the rounds. */
export const ROUND = 'round';
const FILE_NAME = /\.(csv|tsv|txt|json|xlsx?|ods|gz)$/i;

export function ruleSources(
  options: RuleFiles &
    ReadOptions &
    Pick<RuleOptions, 'rounds' | 'rankCosts' | 'fill'> & { quotas?: unknown },
): RuleSources {
  const sources: RuleSources = {
    files: {},
    ofWishes: {},
    ofQuotas: {},
    areAny: false,
    reading: {},
  };
  const { files, ofWishes, ofQuotas, reading } = sources;
  for (const name of ['fixed', 'forbidden'] as const) {
    const given = options[name];
    const isFile =
      typeof given === 'string' ? isThere(given) || FILE_NAME.test(given) : isFileOrBytes(given);
    if (isFile) files[name] = given as FileOrBytes;
    else if (isColumn(given)) ofWishes[name] = given;
  }
  for (const name of ['keep', 'groupQuotas'] as const) {
    if (isFileOrBytes(options[name])) files[name] = options[name] as FileOrBytes;
  }
  if (isColumn(options.priority)) ofWishes.priority = options.priority;
  for (const name of ['groups', 'slots'] as const) {
    if (!isColumn(options[name])) continue;
    if (options.quotas === undefined)
      throw invalidOption(name, 'names a column of the quotas, and so needs `quotas`');
    ofQuotas[name] = options[name];
  }
  const orphan = (['groupQuotaSheet', 'groupQuotaColumns'] as const).find(
    (name) => options[name] !== undefined,
  );
  if (orphan && files.groupQuotas === undefined)
    throw invalidOption(orphan, 'needs its file of quotas');

  const [inWishes, inQuotas] = [Object.values(ofWishes), Object.values(ofQuotas)];
  const round = options.rounds !== undefined && options.quotas !== undefined ? ROUND : undefined;
  if (inWishes.length > 0) reading.keepColumns = true;
  // The reader needs the times of the answers too, and never takes them for wishes.
  const ignored = inWishes.filter((column) => !hasTopic(String(column), 'stamp'));
  if (ignored.length > 0 && !options.reading)
    reading.ignore = [options.ignore ?? [], ignored].flat();
  const namesServers =
    options.quotas !== undefined && Boolean(options.fill || options.fixed || options.forbidden);
  if (inQuotas.length > 0 || round || namesServers) reading.forRules = { columns: inQuotas, round };
  if (options.rankCosts !== undefined && options.prefer === undefined) reading.prefer = 'low';
  reading.groupQuotas = files.groupQuotas;
  sources.areAny =
    Object.keys(files).length + inWishes.length > 0 || reading.forRules !== undefined;
  return sources;
}
