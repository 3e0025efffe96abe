/** Flags that several commands share. */

import { Option } from '@commander-js/extra-typings';
import { DEFAULTS } from '../base/defaults.js';
import { parseList, parseNumber, parseWindow } from './values.js';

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
