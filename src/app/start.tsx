/** The first screen. */

import type { JSX } from 'preact';
import { type NamedFile, newProject, type Project, parseProject } from '../files/project/format.js';
import { projectTextIn } from '../files/project/start.js';
import { Source } from './parts/source.js';
import { newSeed } from './state/edits.js';
import { example } from './state/example.js';
import { PASTED } from './state/files.js';
import type { Step } from './state/history.js';

export function Start({ begin }: { begin(project: Project, step: Step): void }): JSX.Element {
  const take = (file: NamedFile): void => {
    const text = projectTextIn(file.bytes);
    const title = file.name === PASTED ? 'Assignment' : file.name.replace(/(\.\w{1,4})+$/, '');
    if (text === undefined) begin(newProject(file, title, newSeed()), 'wishes');
    else begin(parseProject(text, file.name), 'result');
  };
  return (
    <div class="start">
      <h1>Fair places from a list of wishes</h1>
      <p class="lead">
        Pupils for workshops, students for projects, volunteers for shifts. Bring the wishes, say
        how many places there are, and get the best assignment that there is.
      </p>
      <section class="card" aria-label="The wishes">
        <Source
          take={take}
          isMain
          hint="A form’s answers or a table, as Excel, CSV or ODS. Or a saved project."
        />
      </section>
      <p class="try">
        No file at hand?{' '}
        <button type="button" onClick={() => begin(example(), 'wishes')}>
          Try the example
        </button>
      </p>
      <ul class="promises">
        <li>
          <strong>Private</strong> Nothing leaves this device. The page even works offline.
        </li>
        <li>
          <strong>Best, and checked</strong> As many as possible get a place, and then the best
          wishes.
        </li>
        <li>
          <strong>Fair</strong> A draw decides between equals, and everyone’s place has a reason.
        </li>
      </ul>
    </div>
  );
}
