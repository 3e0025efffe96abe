/** All that follows from the open project, for every part of the page. */

import { createContext } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import type { Project } from '../../files/project/format.js';
import type { ReadOptions } from '../../files/read-options.js';
import type { Cells } from '../desk/cells.js';
import { mainDesk } from '../desk/client.js';
import type { Result } from '../desk/result.js';
import type { Wishes } from '../desk/wishes.js';
import { USUAL_NOUNS, type Words, wordsFor } from '../words/words.js';
import { type Catalogue, catalogueOf } from './catalogue.js';
import type { Step } from './history.js';
import { type Task, useTask } from './task.js';

export interface Actions {
  /** `field` names what is being typed. `done` tells of a change that is easy to miss. */
  change(fields: Partial<Project>, how?: { field?: string; done?: string; step?: Step }): void;
  open(step: Step): void;
}

export interface Session extends Actions {
  project: Project;
  /** With the nouns that the page uses. */
  worded: Project;
  words: Words;
  cells: Task<Cells>;
  wishes: Task<Wishes>;
  /** Once the wishes are read. */
  catalogue: Catalogue | undefined;
  result: Task<Result>;
}

export const SessionContext = createContext<Session | undefined>(undefined);
export const useSession = (): Session => useContext(SessionContext) as Session;

/** The options that say where a file's cells are: as they were given, or else as they were found. */
function layoutOf({ reading }: Project, found: Wishes | undefined): ReadOptions {
  const names = ['sheet', 'encoding', 'delimiter', 'comments', 'skip', 'keepSpaces'] as const;
  const values = names.map((name) => [name, reading[name] ?? found?.reading[name] ?? undefined]);
  return Object.fromEntries(values);
}

export function useSessionOf(project: Project, actions: Actions, wantsResult: boolean): Session {
  const { wishes: file, reading, columns, merges, servers, rules } = project;
  const wishes = useTask(
    (watch) => mainDesk.call('wishes', [project], watch),
    [file, reading, columns, merges, reading.cannot && servers, rules.rankCosts === undefined],
  );
  const layout = layoutOf(project, wishes.isBusy ? wishes.earlier : wishes.value);
  const cells = useTask(
    (watch) => mainDesk.call('cells', [file, layout], watch),
    [file, JSON.stringify(layout)],
    !wishes.isBusy && !wishes.isCancelled,
  );

  const found = (wishes.value ?? wishes.earlier)?.nouns;
  const user = project.nouns.user ?? found?.user ?? USUAL_NOUNS.user;
  const server = project.nouns.server ?? found?.server ?? USUAL_NOUNS.server;
  const worded = { ...project, nouns: { user, server } };
  const ownWords = cells.value?.ownWords;
  const words = useMemo(
    () =>
      wordsFor({ user, server }, [
        ...(ownWords ?? []),
        ...servers.map(({ name }) => name),
        file.name,
      ]),
    [user, server, ownWords, servers, file],
  );
  const catalogue = useMemo(
    () => wishes.value && catalogueOf(project, wishes.value),
    [project, wishes.value],
  );

  const { userQuotas, groups, fixed, forbidden, keep } = project;
  const result = useTask(
    (watch) => mainDesk.call('result', [worded], watch),
    [wishes.value, user, server, servers, groups, userQuotas, fixed, forbidden, keep, rules],
    wantsResult && catalogue?.isComplete === true,
  );
  return { ...actions, project, worded, words, cells, wishes, catalogue, result };
}
