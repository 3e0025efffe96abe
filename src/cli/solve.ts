import { Command, Option } from '@commander-js/extra-typings';
import { ALGORITHMS, FORMAT_ALIASES, FORMATS } from '../base/option-values.js';
import { jsonFlag } from './flags.js';
import { parseColumns, parseNumber } from './values.js';

const HELP = `
The file is Matrix Market, a list of edges (CSV, TSV, spaces, KONECT), a table of
users by servers, or JSON; gzipped or not. A note says what was detected.

Example:
  zmatch-native solve graph.mtx -z 2 --explain --out assignment.csv`;

export const command = new Command('solve')
  .argument('<file>', 'the graph, or - for standard input')
  .option('-z <z>', 'the most users that a server takes', parseNumber, 1)
  .option('--quotas <file>', 'rows of a server and its own quota; -z covers the rest')
  .addOption(
    new Option('--algorithm <name>', 'an exact solver, or the heuristic')
      .choices([...ALGORITHMS, 'min-degree'] as const)
      .default('auto' as const),
  )
  .option('--explain', 'say who is left out, and why')
  .option('--out <file>', 'write the assignment: CSV, JSON for .json, or - for standard output')
  .addOption(jsonFlag)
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
