import { Option } from '@commander-js/extra-typings';
import { ALGORITHMS, OBJECTIVES, PREFERENCES } from '../../base/option-values.js';
import { jsonFlag } from '../flags.js';
import { addQuotaFileFlags, addReadingFlags, commandWithGraph } from '../problems/flags.js';
import { once, parseColumn, parseColumns, parseNames, parseNumber } from '../values.js';

const HELP = `
The file is a form export, a poll, a table or a list of edges, as CSV, xlsx, xls or
ods; or it is JSON, PrefLib, Matrix Market, or a project of the page. The summary
shows how the first user was read. If the file could mean two things, a terminal
asks which is meant, and a script gets an error with the flags for each.

The aims, in this order: the most pairs, the fewest filled, keeping, priorities, a
shared shortage, the objective, even loads, and a fair draw.

Example:
  zmatch-native solve graph.mtx -z 2 --explain --out assignment.csv
  zmatch-native solve examples/ranks.csv -z 2 --prefer low --balance --seed 1
  zmatch-native solve examples/signups.csv --quotas examples/workshops.csv --why Ada`;

export const command = commandWithGraph('solve')
  .option('--quotas <file>', 'rows of a server with its quota or minimum; -z covers the rest')
  .addOption(
    new Option('--prefer <which>', 'low for costs and ranks, high for scores').choices(PREFERENCES),
  )
  .option('--seed <n>', 'break ties by a fair draw', parseNumber)
  .option('--out <file>', 'write the assignment: .csv, .xlsx or .json, or - for standard output')
  .option('--explain', 'say who can be left out, and what one more place gains')
  .option('--why <user>', 'say why this user did not get each better wish', once(String))
  .addOption(jsonFlag)
  .optionsGroup('Who gets a place:')
  .option('--fill', 'give servers that a user did not list, as few as can be')
  .option(
    '--keep <file>',
    'an earlier --out; as few as can be lose their place, or move',
    once(String),
  )
  .option('--fixed <file|column>', 'pairs that must be', once(parseColumn))
  .option('--forbidden <file|column>', 'pairs that must not be', once(parseColumn))
  .option('--priority <column>', 'of the wishes; the lowest number comes first', once(parseColumn))
  .option('--priority-order <a,b,…>', 'its words from the first down; or highest-first', parseNames)
  .option('--per-user <n>', 'the most servers that a user takes (default: 1)', parseNumber)
  .option('--user-quotas <file>', 'rows of a user and its own quota; --per-user covers the rest')
  .option('--balance-users', 'share a shortage evenly among users who take several')
  .optionsGroup('What is best:')
  .addOption(
    new Option(
      '--objective <name>',
      'the total, the worst pair, or the first or last choices',
    ).choices(OBJECTIVES),
  )
  .option('--rank-costs <a,b,…>', 'the cost of each rank, such as 0,10,11', (text) =>
    text.split(',').map(parseNumber),
  )
  .option('--unserved-cost <x>', 'the cost of a missing pair; the total then decides', parseNumber)
  .option('--weights <column>', 'that of the ranks, costs or scores', parseColumn)
  .option('--balance', 'then the most even loads')
  .optionsGroup('Limits on the servers:')
  .option(
    '--minimums <n>',
    'the fewest users that a server takes, unless --quotas says',
    parseNumber,
  )
  .option('--close', 'a server meets its minimum, or gets nobody')
  .option('--groups <column>', 'of the quotas, such as the supervisor', once(parseColumn))
  .option('--group-quotas <file>', 'rows of a group and its places')
  .option(
    '--slots <column>',
    'of the quotas; a user takes one server of each slot',
    once(parseColumn),
  )
  .option('--rounds <n>', 'a server in each round, and none twice', parseNumber)
  .option('--time-limit <seconds>', 'for closing, groups, slots and rounds', parseNumber);
addReadingFlags(command);
addQuotaFileFlags(command);

command
  .optionsGroup('Reading --user-quotas and --group-quotas:')
  .option('--user-quota-columns <user,quota>', 'its two columns', parseColumns)
  .option('--user-quota-sheet <name>', 'its sheet', parseColumn)
  .option('--group-quota-columns <name,max>', 'its two columns', parseColumns)
  .option('--group-quota-sheet <name>', 'its sheet', parseColumn)
  .optionsGroup('The solver:')
  .addOption(
    new Option('--algorithm <name>', 'an exact solver, or the heuristic')
      .choices([...ALGORITHMS, 'min-degree'] as const)
      .default('auto' as const),
  )
  .addHelpText('after', HELP)
  .action(async (file, options, self) => {
    const { runSolve } = await import('../problems/solve-run.js');
    // The default must not overrule a project's own.
    const unset = self.getOptionValueSource('z') === 'default' && { z: undefined };
    await runSolve(file, { ...options, ...unset } as Parameters<typeof runSolve>[1]);
  });
