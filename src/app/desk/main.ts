/** The page's worker. All reading and solving happens here, so the page never waits. */

import { wrapError } from '../../base/errors.js';
import { AmbiguousFileError } from '../../files/ambiguous-file.js';
import type { NamedFile, Project } from '../../files/project/format.js';
import { poseProject } from '../../files/project/pose.js';
import { type Solved, type SolveOptions, solvePosed } from '../../files/solve-file.js';
import { assignmentBytes } from '../../files/write/assignment.js';
import { init } from '../../host/web/init.js';
import { textsOf } from '../../solve/notes.js';
import { cellsOf } from './cells.js';
import type { Reply, Request } from './client.js';
import { carryOver } from './later.js';
import { type ListKind, type ListOptions, readList } from './lists.js';
import { resultOf } from './result.js';
import { readWishes } from './wishes.js';

const reply = (message: Reply): void => postMessage(message);

/** The last result, so that a download is just what the page shows. */
let shown: Solved | undefined;

function solveWith(project: Project, more: SolveOptions): Promise<Solved> {
  return solvePosed(poseProject(project, more), { onProgress: (progress) => reply({ progress }) });
}

const calls = {
  start: (): void => undefined,
  cells: cellsOf,
  wishes: async (project: Project) => (await readWishes(project))[0],
  async list(project: Project, kind: ListKind, file: NamedFile, options: ListOptions) {
    return readList(project, (await readWishes(project))[1], kind, file, options);
  },
  later: carryOver,
  async result(project: Project) {
    shown = await solveWith(project, { keepColumns: true });
    return resultOf(shown, project);
  },
  file: (format: 'xlsx' | 'csv' | 'json') => assignmentBytes((shown as Solved).result, format),
  why: async (project: Project, why: string) => (await solveWith(project, { why })).why,
  async gains(project: Project) {
    const { explanation, seatGains, notes } = await solveWith(project, { explain: true });
    const told = notes.filter(({ kind }) => kind.endsWith('-explanation'));
    return { explanation, seatGains, notes: textsOf(told) };
  },
};

export type Calls = typeof calls;

addEventListener('message', async ({ data: { name, given } }: MessageEvent<Request>) => {
  try {
    await init({ highs: false, workers: false });
    reply({ value: await Reflect.apply(calls[name], undefined, given) });
  } catch (error) {
    const { code, message, option } = wrapError(error);
    const offers = error instanceof AmbiguousFileError ? error.offers : [];
    reply({ failure: { code, message, option, offers } });
  }
});
