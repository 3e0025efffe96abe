/** From the files and columns that hold rules to the options of `assign`. */

import { invalidOption } from '../../base/errors.js';
import type { Note } from '../../solve/notes.js';
import { namesIn } from '../../solve/rules/names.js';
import type { Rules } from '../../solve/rules/options.js';
import { NONE } from '../../solve/rules/rule.js';
import type { ReadOptions } from '../read-options.js';
import type { ReadProblem } from '../read-problem.js';
import type { QuotaFile } from '../read-quotas.js';
import type { Known } from './cells.js';
import { readPairs } from './pairs.js';
import { type QuotaFlags, rulesInQuotas } from './quota-columns.js';
import type { RuleSources } from './sources.js';
import { pairsInColumn, priorityInColumn, withoutRuleColumns } from './wish-columns.js';

export function readRules(
  read: ReadProblem,
  { files, ofWishes, ofQuotas }: RuleSources,
  options: ReadOptions & QuotaFlags & Pick<Rules, 'priorityOrder'>,
): { terms: Rules & { quotas?: QuotaFile }; notes: Note[]; shown?: { leftOut: string[] } } {
  const [{ graph, groupQuotas }, names] = [read, namesIn(read.graph)];
  const isListed = (name: string): boolean => names.server(name) !== NONE;
  const terms = {
    ...(groupQuotas && { groupQuotas }),
    ...rulesInQuotas(read, ofQuotas, isListed, options),
    ...(ofWishes.priority !== undefined && priorityInColumn(graph, ofWishes.priority, options)),
  };
  const { quotas } = terms;
  const known: Known = {
    graph,
    isUser: (name) => names.user(name) !== NONE,
    isServer: (name) => isListed(name) || Boolean(quotas?.has(name) || quotas?.minimums?.has(name)),
  };
  const { notes, shown } = withoutRuleColumns(read, Object.values(ofWishes));
  for (const name of ['fixed', 'forbidden', 'keep'] as const) {
    const [file, column] = [files[name], name === 'keep' ? undefined : ofWishes[name]];
    if (name !== 'keep' && graph.reading?.columns.some(({ heading }) => heading === file)) {
      throw invalidOption(
        name,
        `${file} is both a file and a column; write ./${file}, or the column's number`,
      );
    }
    const found =
      file !== undefined
        ? readPairs(name, file, known, options)
        : column && pairsInColumn(name, column, known);
    if (!found) continue;
    terms[name] = found[0];
    notes.push({ kind: 'detected', text: found[1] });
  }
  return { terms, notes, shown };
}
