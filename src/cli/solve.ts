import { Command, Option } from '@commander-js/extra-typings';
import {
  ALGORITHMS,
  FORMAT_ALIASES,
  FORMATS,
  OBJECTIVES,
  PREFERENCES,
} from '../base/option-values.js';
import { jsonFlag } from './flags.js';
import { parseColumn, parseColumns, parseNumber } from './values.js';

const HELP = `
The file is Matrix Market, a list of edges (CSV, TSV, spaces, KONECT), a table of
users by servers, or JSON; gzipped or not. A note says what was detected.

The aims, in this order: the most pairs, the least cost or highest score, even
loads, and a fair draw.

Example:
  zmatch-native solve graph.mtx -z 2 --explain --out assignment.csv
  zmatch-native solve examples/ranks.csv -z 2 --prefer low --balance --seed 1`;

export const command = new Command('solve')
  .argument('<file>', 'the graph, or - for standard input')
  .option('-z <z>', 'the most users that a server takes', parseNumber, 1)
  .option('--quotas <file>', 'rows of a server with its quota or minimum; -z covers the rest')
  .option(
    '--minimums <n>',
    'the fewest users that a server takes, unless --quotas says',
    parseNumber,
  )
  .option('--per-user <n>', 'the most servers that a user takes (default: 1)', parseNumber)
  .option('--user-quotas <file>', 'rows of a user and its own quota; --per-user covers the rest')
  .addOption(
    new Option('--algorithm <name>', 'an exact solver, or the heuristic')
      .choices([...ALGORITHMS, 'min-degree'] as const)
      .default('auto' as const),
  )
  .option('--explain', 'say who is left out, and why')
  .option('--out <file>', 'write the assignment: CSV, JSON for .json, or - for standard output')
  .addOption(jsonFlag)
  .optionsGroup('Which of the largest assignments:')
  .addOption(
    new Option('--prefer <which>', 'low for costs and ranks, high for scores').choices(PREFERENCES),
  )
  .option('--weights <column>', 'their column, by name or counted from 1', parseColumn)
  .addOption(
    new Option('--objective <name>', 'the best total, or first the best worst pair').choices(
      OBJECTIVES,
    ),
  )
  .option('--balance', 'then the most even loads')
  .option('--seed <n>', 'then a fair draw', parseNumber)
  .optionsGroup('Reading the file:')
  .addOption(
    new Option('--format <name>', 'what the file holds').choices([
      ...FORMATS,
      ...Object.keys(FORMAT_ALIASES),
    ]),
  )
  .option('--columns <user,server>', 'the two columns, by name or counted from 1', parseColumns)
  .option('--transpose', 'exchange users and servers')
  .option('--keep-zeros', "take a matrix's stored zeros as edges")
  .option('--keep-spaces', 'keep the spaces around labels')
  .option('--encoding <name>', 'such as utf-8 or windows-1250')
  .option('--delimiter <character>', 'or tab, or space')
  .option('--header', 'the first row names the columns')
  .option('--no-header', 'the first row is data')
  .option('--comments', 'lines that start with # or % are comments')
  .option('--no-comments', 'they are data')
  .option('--skip <lines>', 'pass over lines at the top', parseNumber)
  .addHelpText('after', HELP)
  .action(async (file, options) => {
    const { runSolve } = await import('./solve-run.js');
    await runSolve(file, options as Parameters<typeof runSolve>[1]);
  });
