/** How a model joins the other options of a sweep. */

import { shellWord } from '../base/command.js';
import { invalidOption } from '../base/errors.js';
import { someOf } from '../base/format.js';
import type { StoredModel } from '../ensembles/additions/model.js';
import type { Lists } from '../ensembles/family.js';
import { ALL_PARAMETERS, type Family } from '../ensembles/parameters.js';
import { axis, isPlainObject, numberThat, parseValue, show } from '../input/options.js';

export interface LoadedModel {
  model: StoredModel;
  /** Whether it has a `graph`. */
  draws: boolean;
}

function listsOf(given: unknown, defaults: StoredModel['parameters']): Lists {
  if (typeof given !== 'object' || given === null || !isPlainObject(given)) {
    throw invalidOption('set', `must be an object such as { reach: [2, 3] }, not ${show(given)}`);
  }
  const names = Object.keys(defaults);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined) {
    const known =
      names.length > 0 ? `are ${someOf(names)}` : 'are none; export them with their defaults';
    throw invalidOption('set', `names ${show(stray)}, but the model's parameters ${known}`);
  }
  const lists = names.map((name) => {
    const values = axis(numberThat(`finite numbers for ${name}`, Number.isFinite));
    return [name, parseValue('set', values, Reflect.get(given, name) ?? defaults[name])];
  });
  return Object.fromEntries(lists);
}

/** What it changes of the family, and the values of each of its parameters. */
export function modelOptionsOf(
  options: { set?: unknown },
  loaded: LoadedModel | undefined,
): Partial<Pick<Family, 'ensemble' | 'model'>> & { ofModel: Lists } {
  const firstGiven = (names: string[]): string | undefined =>
    names.find((name) => Reflect.get(options, name) !== undefined);
  if (loaded === undefined) {
    const stray = firstGiven(['set', 'timeout']);
    if (stray === undefined) return { ofModel: {} };
    throw invalidOption(stray, 'applies to a model, but none is given');
  }
  const { model, draws } = loaded;
  const ofEnsembles = ['ensemble', ...ALL_PARAMETERS.keys()].filter((name) => name !== 'model');
  const other = draws ? firstGiven(ofEnsembles) : undefined;
  if (other !== undefined) {
    const instead = Object.hasOwn(model.parameters, other)
      ? `give set ${other}=… for the model's own`
      : 'leave it out';
    throw invalidOption(
      other,
      `applies to the built-in graphs, and this model draws its own; ${instead}`,
    );
  }
  return {
    ...(draws && { ensemble: 'own' }),
    model,
    ofModel: listsOf(options.set ?? {}, model.parameters),
  };
}

/** For the end of a command line. */
export function setFlagsOf(lists: Lists, model: StoredModel | undefined): string {
  return Object.entries(lists)
    .filter(([name, values]) => values.some((value) => value !== model?.parameters[name]))
    .map(([name, values]) => ` --set ${shellWord(`${name}=${values}`)}`)
    .join('');
}
