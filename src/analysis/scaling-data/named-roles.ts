/** The columns that the user named. */

import { invalidOption } from '../../base/errors.js';
import { shownLabel, someOf } from '../../base/format.js';
import { type Column, groupsRows, type Roles } from './columns.js';
import { plain } from './names.js';
import type { SizedSheet } from './sizes.js';

/** Y may be HITS/TRIALS, and the size 0, or left out if it stands elsewhere. */
export function namedRoles(
  sheet: SizedSheet,
  columns: Column[],
  names: readonly (string | number)[],
): Roles {
  const lookUp = (name: string): Column | undefined => {
    if (/^\d+$/.test(name)) return columns[Number(name) - 1];
    const exact = columns.filter(({ label }) => label === name);
    const found =
      exact.length > 0
        ? exact
        : columns.filter(({ label }) => label && plain(label) === plain(name));
    if (found.length > 1) {
      const places = found.map(({ place }) => place + 1).join(' and ');
      throw invalidOption(
        'columns',
        `names ${shownLabel(name)}, which heads columns ${places} of ${sheet.path}; give its number`,
      );
    }
    return found[0];
  };
  const find = (name: string): Column => {
    const column = lookUp(name);
    if (column !== undefined) return column;
    const has =
      sheet.labels.length > 0 ? someOf(sheet.labels) : `${sheet.width} columns without names`;
    throw invalidOption('columns', `names ${shownLabel(name)}, but ${sheet.path} has ${has}`);
  };
  const words = names.map(String);
  const leading = lookUp(words[0] as string);
  const lacksSize =
    words.length === 2 ||
    (!!sheet.given && words.length === 3 && !!leading && !groupsRows(leading));
  const [size = '', x = '', y = '', dy] = lacksSize ? ['0', ...words] : words;
  if (size === '0' && !sheet.given) {
    throw invalidOption(
      'columns',
      `needs the column of the size first, since ${sheet.path} has none in its name, comments or headings`,
    );
  }
  const [hits = '', trials] = lookUp(y) ? [y] : y.split('/');
  const value = find(hits);
  const attached = sheet.attached.includes(value.place + 1) ? columns[value.place + 1] : undefined;
  const roles = {
    ...{ size: size === '0' ? undefined : find(size), x: find(x), y: value },
    ...{
      dy: dy === undefined ? attached : find(dy),
      trials: trials === undefined ? undefined : find(trials),
    },
  };
  const used = Object.values(roles).filter(Boolean);
  if (new Set(used).size < used.length) throw invalidOption('columns', 'names a column twice');
  if (roles.dy && roles.trials)
    throw invalidOption('columns', 'takes no DY beside HITS/TRIALS, whose errors are binomial');
  return roles;
}
