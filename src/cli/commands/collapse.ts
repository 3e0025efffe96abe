import { Command } from '@commander-js/extra-typings';
import type { CollapseOptions, CollapseResult } from '../../analysis/collapse.js';
import { alignColumns, withError } from '../../base/format.js';
import type { Correction } from '../../fits/collapse/corrected-model.js';
import { jsonFlag, sizesFlag, windowFlag } from '../flags.js';
import { note, printJson, printLines, say } from '../output.js';
import { parseColumns, parseFraction, parseNames, parseNumber } from '../values.js';

const HELP = `
The scaling is x → (x − xc)·L^a and y → y·L^b. The fit needs no start values.

Example:
  zmatch-native collapse my-run/results.csv --fix b --plot collapse.pdf`;

function describeCorrection({ omega, ...coefficients }: Correction): string[] {
  const values = Object.entries(coefficients).map(([name, c]) => `${name} = ${withError(c, null)}`);
  return [
    '',
    `With u = L^−${omega} and X = (x − xc)·L^a, the points collapse as`,
    '(y·L^b − c4·u)/(1 + c1·u) against (1 + c2·u)·X + c3·u, where',
    `${values.join(', ')}.`,
  ];
}

function describe(fit: CollapseResult): string[] {
  const rows = (['xc', 'a', 'b'] as const).map((name) => {
    const [value, error] = [Number(fit[name]), fit[`${name}Error`]];
    const spread = fit[`${name}BootstrapError`];
    return error === 0
      ? [name, `${value} (fixed)`]
      : [name, withError(value, error), spread === null ? 'none' : withError(value, spread)];
  });
  return [
    ...alignColumns([['', 'S+1 error', 'bootstrap error'], ...rows]),
    '',
    `Quality ${fit.quality?.toFixed(3)}, from ${fit.points} points of the sizes ${fit.sizes.join(', ')}.`,
    ...(fit.correction ? describeCorrection(fit.correction) : []),
  ];
}

export const command = new Command('collapse')
  .argument(
    '<files...>',
    'a table of size, x, y, dy; a file for each size; or an autoScale configuration',
  )
  .option(
    '--columns <size,x,y,dy>',
    'by name or number; dy is optional, and y may be hits/trials',
    parseColumns,
  )
  .addOption(sizesFlag)
  .option('--fix <names>', 'hold any of xc,a,b at the values below', parseNames)
  .option('--xc <x>', 'the critical point', parseNumber)
  .option('--a <a>', 'the exponent of x', parseNumber)
  .option('--b <b>', 'the exponent of y (default: 0)', parseNumber)
  .addOption(windowFlag)
  .option('--correction <omega>', 'fit a correction to scaling in L^−omega', (text) =>
    parseFraction(text),
  )
  .option('--plot <file>', 'draw the collapse, as .pdf, .svg or .png')
  .option('--x-label <symbol>', "the plot's symbol for x, with _{…} and ^{…} for scripts")
  .option('--y-label <symbol>', 'the same for y')
  .option('--size-label <symbol>', 'the same for the size')
  .option('--a-label <symbol>', "the plot's symbol for the exponent a, such as 1/ν")
  .option('--b-label <symbol>', 'the same for b')
  .addOption(jsonFlag)
  .addHelpText('after', HELP)
  .action(async (files, { json, ...options }) => {
    const { collapse } = await import('../../report/collapse-plot.js');
    const fit = await collapse(files, options as CollapseOptions);
    fit.notes.forEach(note);
    if (json) printJson(fit);
    else if (fit.converged) printLines(describe(fit));
    if (fit.reason !== null) say(`${fit.converged ? 'note' : 'error'}: ${fit.reason}`);
    if (!fit.converged) process.exitCode = 1;
  });
