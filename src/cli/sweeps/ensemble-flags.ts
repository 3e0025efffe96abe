/** The flags that follow from the ensembles and their parameters. */

import { type Command, Option } from '@commander-js/extra-typings';
import { flagOf } from '../../base/command.js';
import { DEFAULTS } from '../../base/defaults.js';
import { ENSEMBLES } from '../../ensembles/list.js';
import { AXES, kindOf, SETTINGS, TABLES, takes } from '../../ensembles/parameters.js';
import { parseList, parseNumber } from '../values.js';

function flag(name: string, value: string, help: string): Option {
  const owners = ENSEMBLES.filter((ensemble) => takes(kindOf({ ensemble }), name));
  return new Option(`${flagOf(name)} <${value}>`, `for ${owners.join(' or ')}: ${help}`) as Option;
}

/** The library checks their values, so the command's type leaves them out. */
export function withFlags<Its extends Pick<Command, 'addOption'>>(
  command: Its,
  flags: Option[],
): Its {
  for (const option of flags) command.addOption(option);
  return command;
}

/** With `lists`, each axis takes a list. */
export function ensembleFlags({ lists }: { lists: boolean }): Option[] {
  return [
    new Option('--ensemble <name>', 'the random graphs')
      .choices(ENSEMBLES)
      .default(DEFAULTS.ensemble),
    ...[...TABLES].map(([name, { help }]) => flag(name, 'file', help)),
    ...[...AXES].map(([name, its]) => {
      const option = flag(name, lists ? 'list' : 'x', `${its.help} (default: ${its.default})`);
      return lists ? option.argParser(parseList) : option.argParser(parseNumber);
    }),
  ] as Option[];
}

export function settingFlags(): Option[] {
  return [...SETTINGS].map(([name, its]) =>
    flag(name, 'n', its.help).argParser(parseNumber).default(its.default),
  ) as object[] as Option[];
}
