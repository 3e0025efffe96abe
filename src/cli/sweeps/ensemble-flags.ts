/** The flags that follow from the ensembles and their parameters. */

import { Command, Option } from '@commander-js/extra-typings';
import { flagOf } from '../../base/command.js';
import { DEFAULTS } from '../../base/defaults.js';
import { BUILT_IN } from '../../ensembles/list.js';
import { AXES, DATA_TABLES, kindOf, SETTINGS, takes, valueIn } from '../../ensembles/parameters.js';
import { addReadingFlags } from '../problems/flags.js';
import { parseList, parseNumber } from '../values.js';

function flag(name: string, value: string, help: string): Option {
  const owners = BUILT_IN.filter((ensemble) => takes(kindOf({ ensemble }), name));
  const where = owners.length > 0 ? `for ${owners.join(' or ')}: ` : '';
  const presets = owners.map((ensemble) => kindOf({ ensemble }).presets?.[name]);
  const usual = new Set([valueIn({}, name), ...presets].filter((its) => its !== undefined));
  const defaults = usual.size > 0 ? ` (default: ${[...usual].join(' or ')})` : '';
  return new Option(`${flagOf(name)} <${value}>`, `${where}${help}${defaults}`) as Option;
}

/** They are those of `solve`, whose help lists them. */
function graphFileFlags(): Option[] {
  const holder = new Command();
  addReadingFlags(holder);
  for (const option of holder.options) {
    if (option.long !== '--network') option.hideHelp();
    delete option.helpGroupHeading;
  }
  return holder.options as Option[];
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
      .choices(BUILT_IN)
      .default(DEFAULTS.ensemble),
    ...[...DATA_TABLES].map(([name, { help }]) => flag(name, 'file', help)),
    ...[...AXES].map(([name, its]) => {
      const option = flag(name, lists ? 'list' : 'x', its.help);
      return lists ? option.argParser(parseList) : option.argParser(parseNumber);
    }),
  ] as Option[];
}

/** Its help leaves out the parameters that no theory has. */
export function theoryFlags(): Option[] {
  const kinds = BUILT_IN.map((ensemble) => kindOf({ ensemble })).filter(({ theory }) => theory);
  const isUseful = (name: string): boolean =>
    ['ensemble', 'quotaMix'].includes(name) || kinds.some((kind) => takes(kind, name));
  return ensembleFlags({ lists: true }).map((option) =>
    option.hideHelp(!isUseful(option.attributeName())),
  );
}

export function settingFlags(): Option[] {
  return [...SETTINGS]
    .map(([name, { help, words }]) =>
      words
        ? flag(name, 'name', help).choices(words)
        : flag(name, 'n', help).argParser(parseNumber),
    )
    .concat(graphFileFlags()) as object[] as Option[];
}
