/** The entry point. It loads only the command that is named, which keeps `--help` quick. */

import { Command, CommanderError, type CommandUnknownOpts } from '@commander-js/extra-typings';
import { flagOf, withFlags } from '../base/command.js';
import { wrapError } from '../base/errors.js';
import { VERSION } from '../host/installation.js';
import { guardOutput, say } from './output.js';

const FAILURE = 1;
const BAD_USAGE = 2;

const COMMANDS: Record<
  string,
  [summary: string, load: () => Promise<{ command: CommandUnknownOpts }>]
> = {
  sweep: [
    'solve random graphs over a grid, and measure the saturation transition',
    () => import('./commands/sweep.js'),
  ],
  tails: [
    'measure the whole distribution of the capacity, far into its tails',
    () => import('./commands/tails.js'),
  ],
  status: ['show how far a run is, and check its files', () => import('./commands/status.js')],
  analyze: [
    'find k_c or η_c, ν and the limit of the capacity by finite-size scaling',
    () => import('./commands/analyze.js'),
  ],
  report: [
    "write a run's report.html, with its figures and tables",
    () => import('./commands/report.js'),
  ],
  export: ["write each of a run's samples as a row of CSV", () => import('./commands/export.js')],
  theory: [
    'give k_c, η_c, the core and the capacity for infinitely many users',
    () => import('./commands/theory.js'),
  ],
  collapse: ['find the data collapse of any model', () => import('./commands/collapse.js')],
  reproduce: [
    "make the paper's figures and tables, as one report",
    () => import('./commands/reproduce.js'),
  ],
  generate: [
    'write one of the graphs that sweep solves, as a Matrix Market file',
    () => import('./commands/generate.js'),
  ],
  solve: [
    'assign as many users to servers as possible, at the least cost, and prove it',
    () => import('./commands/solve.js'),
  ],
  app: [
    'open the page, which does what solve does in a browser',
    () => import('./commands/app.js'),
  ],
  solutions: [
    "count the maximum matchings, give each user's chance, and draw them fairly",
    () => import('./commands/solutions.js'),
  ],
  merge: [
    'join runs of the same settings, such as shards in separate folders',
    () => import('./commands/merge.js'),
  ],
  submit: ['run a sweep on a Slurm cluster, as a job array', () => import('./commands/submit.js')],
};

const program = new Command('zmatch-native')
  .description('Exact bipartite z-matching, and its phase transition.')
  .version(VERSION)
  .addHelpText('after', '\nExample:\n  zmatch-native sweep')
  .exitOverride();
for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
  const command = process.argv.includes(name) ? (await load()).command : new Command(name);
  program.addCommand(command.description(summary).exitOverride());
}

/** Prints the error, and returns the exit status. */
function report(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : BAD_USAGE;
  const { code, option, message } = wrapError(thrown);
  const isFlag = program.commands.some((command) =>
    command.options.some((flag) => flag.attributeName() === option),
  );
  const text = option && isFlag ? flagOf(option) + message.slice(option.length) : message;
  // Flags to choose from stand on lines of their own. Any other line end came from the user's text.
  `error: ${withFlags(text)}`.split(/\n(?= {2}--)/).forEach(say);
  return code === 'invalid-option' || code === 'run-conflict' ? BAD_USAGE : FAILURE;
}

let printFailure: Error | undefined;
guardOutput((error) => {
  printFailure = error;
  process.exitCode = report(wrapError(error, 'cannot write to standard output'));
});
// With nowhere to send a message, the work still goes on.
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  // A failure to print is reported already, and the status 0 of `--help` must not hide it.
  const status = error === printFailure ? FAILURE : report(error);
  if (status !== 0) process.exitCode = status;
  const [name, ...words] = process.argv.slice(2);
  const command = program.commands.find((its) => its.name() === name);
  if (command && status !== 0) {
    const { hintsFor } = await import('./hints.js');
    for (const hint of hintsFor(words, command)) say(`hint: ${hint}`);
  }
}
