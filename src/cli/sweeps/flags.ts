import { Command, InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { DEFAULTS } from '../../base/defaults.js';
import { ALGORITHMS } from '../../base/option-values.js';
import type { Lists } from '../../ensembles/family.js';
import { BUILT_IN } from '../../ensembles/list.js';
import { ALL_PARAMETERS, kindOf, TABLES, takes } from '../../ensembles/parameters.js';
import { OFFERED } from '../../measures/list.js';
import { METHOD_SETTINGS, METHODS, type Method, methodOf } from '../../methods/list.js';
import { gammaFlag, seedFlag, zListFlag } from '../flags.js';
import { listOr, parseGammas, parseList, parseNames, parseNumber } from '../values.js';
import { ensembleFlags, settingFlags, withFlags } from './ensemble-flags.js';

function addSetting(text: string, earlier: Lists | undefined): Lists {
  const [, name, list] = /^([^=]+)=([^=]*)$/.exec(text) ?? [];
  if (name === undefined || list === undefined) {
    throw new InvalidArgumentError('Expected one name and its list, such as reach=2,3,5.');
  }
  const before = earlier && Object.hasOwn(earlier, name) ? earlier[name] : undefined;
  return { ...earlier, [name]: parseList(list, before) };
}

/** Each is one of a method's settings. */
function methodFlags(only: Method | undefined): Option[] {
  return [...METHOD_SETTINGS].map(([name, { help, default: usual, method }]) =>
    new Option(
      `--${name} <n>`,
      `${only ? '' : `for ${method}: `}${help} (default: ${usual})`,
    ).argParser(parseNumber),
  ) as object[] as Option[];
}

/** Graphs that a method refuses need no place in the help of its own command. */
function hideUnused(command: Command, method: Method): void {
  const kinds = BUILT_IN.map((ensemble) => kindOf({ ensemble })).filter((kind) =>
    methodOf({ method }).takes?.(kind),
  );
  const isUsed = (name: string): boolean =>
    name === 'quotaMix' || kinds.some((kind) => takes(kind, name));
  for (const option of command.options) {
    const name = option.attributeName();
    if (name === 'network' || (ALL_PARAMETERS.has(name) && !isUsed(name))) option.hideHelp();
  }
}

/** A command with the flags that say what to compute. It is of the `only` method, or of any. */
export function commandWithGrid(name: string, only?: Method): Command {
  const methods = METHODS.map((method) => `${method}: ${methodOf({ method }).help}`);
  const usual = only && methodOf({ method: only }).usual;
  const command = withFlags(new Command(name), ensembleFlags({ lists: true }))
    .option(
      '--users <list>',
      `numbers of users, N (default: ${(usual ?? DEFAULTS).users})`,
      parseList,
    )
    .option(
      '--eta <list>',
      `users per server, η${usual ? '' : ', or auto: the transition along η'} (default: ${DEFAULTS.eta})`,
      listOr('auto'),
    )
    .addOption(zListFlag)
    .option(
      '-k <list>',
      `mean user degrees${usual ? ' (default: k_c)' : "; auto: each size's transition (default); all: the complete graph"}`,
      listOr('auto', 'all'),
    )
    .option(
      '--gamma <g>',
      `${gammaFlag.description}${usual ? '' : '; a list for thresholds'}`,
      parseGammas,
    )
    .option(
      '--samples <n>',
      `${usual ? 'chains' : 'graphs'} for each point`,
      parseNumber,
      (usual ?? DEFAULTS).samples,
    )
    .addOption(seedFlag);
  withFlags(command, [...settingFlags(), ...methodFlags(only)]);
  if (only) {
    hideUnused(command as object as Command, only);
    return command;
  }
  return command
    .addOption(new Option('--method <name>', methods.join('; ')).choices(METHODS))
    .addOption(
      new Option('--algorithm <name>', 'the exact solver').choices(ALGORITHMS).default('auto'),
    )
    .option('--measure <names>', `measure also: ${OFFERED.join(',')}`, parseNames)
    .option('--model <file>', TABLES.get('model')?.help)
    .option(
      '--set <name=list>',
      "the values of one of the model's parameters; repeat it for others",
      addSetting,
    )
    .option(
      '--timeout <seconds>',
      "the longest that one of the model's samples may take (default: 30 or more)",
      parseNumber,
    );
}

/** The library has the same defaults, and a run that is resumed, or a model, has its own values. */
export function typedOf<Its extends object>(
  options: Its,
  parsed: Pick<Command, 'getOptionValueSource'>,
): Partial<Its> {
  return Object.fromEntries(
    Object.entries(options).filter(([name]) => parsed.getOptionValueSource(name) !== 'default'),
  ) as Partial<Its>;
}
