/** Flags that several commands share. */

import { Option } from '@commander-js/extra-typings';
import { DEFAULTS } from '../base/defaults.js';
import { CONTROLS } from '../base/option-values.js';
import { ENSEMBLES } from '../ensembles/list.js';
import { parseList, parseNumber, parseWindow } from './values.js';

export const ensembleFlag = new Option('--ensemble <name>', 'the random graphs')
  .choices(ENSEMBLES)
  .default(DEFAULTS.ensemble);

export const degreesFlag = new Option(
  '--degrees <file>',
  'for custom: a table of degree and probability',
);

export const alongFlag = new Option(
  '--along <name>',
  'the control parameter (default: the one with more values)',
).choices(CONTROLS);

export const sizesFlag = new Option('--sizes <list>', 'the sizes to use (default: all)').argParser(
  parseList,
);

export const windowFlag = new Option(
  '--window <lo:hi>',
  'the range of scaled x that counts',
).argParser(parseWindow);

export const seedFlag = new Option('--seed <n>', 'picks the graphs')
  .argParser(parseNumber)
  .default(DEFAULTS.seed);

export const swapsFlag = new Option('--swaps <n>', 'for regular: edge swaps attempted per edge')
  .argParser(parseNumber)
  .default(0);

export const jsonFlag = new Option('--json', 'print one JSON document');

export const zListFlag = new Option(
  '-z <list>',
  `the most users that a server takes (default: ${DEFAULTS.z})`,
).argParser(parseList);

export const gammaFlag = new Option(
  '--gamma <g>',
  `saturated means C ≥ γ·C_max (default: ${DEFAULTS.gamma})`,
);

export const runGammaFlag = new Option(
  '--gamma <g>',
  "saturated means C ≥ γ·C_max (default: the run's)",
);

export const threadsFlag = new Option(
  '--threads <n>',
  'threads to use (default: every core)',
).argParser(parseNumber);
