/** The bar at the top: the project's name, undoing, saving and the menu. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Project, projectText } from '../files/project/format.js';
import { Dialog } from './parts/dialog.js';
import { Notice } from './parts/notice.js';
import { download } from './state/files.js';
import { EMPTY, type History, type Step } from './state/history.js';
import type { Actions } from './state/session.js';

interface Props {
  project: Project | null;
  history: History;
  isKept: boolean;
  change: Actions['change'];
  move(by: -1 | 1): void;
  replace(project: null, step: Step, done: string): void;
  forget(): void;
}

const Icon = ({ path }: { path: string }): JSX.Element => (
  <svg viewBox="0 0 24 24" aria-hidden="true">
    <path d={path} />
  </svg>
);

function Licences(): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>About zmatch-native {PACKAGE_VERSION}, and its licences</summary>
      {isOpen && (
        <textarea readOnly rows={10} aria-label="Licences">
          {JSON.parse(document.getElementById('notices')?.textContent ?? '""')}
        </textarea>
      )}
    </details>
  );
}

export function Header({
  project,
  history,
  isKept,
  change,
  move,
  replace,
  forget,
}: Props): JSX.Element {
  const [open, setOpen] = useState<'menu' | 'forget'>();
  const close = (): void => setOpen(undefined);
  const thenClose = (action: () => void) => (): void => {
    close();
    action();
  };
  const save = project && (
    <button
      type="button"
      onClick={() => download(project.title, 'zmatch.json', [projectText(project)])}
    >
      Save project
    </button>
  );
  return (
    <header>
      <div class="bar">
        <span class="brand">
          <Icon path="M5 6h14L5 18h14" />
          zmatch
        </span>
        {project && (
          <input
            class="title"
            aria-label="Name of the project"
            value={project.title}
            onInput={(event) => change({ title: event.currentTarget.value }, { field: 'title' })}
          />
        )}
        <div class="tools">
          {history.states.length > 1 && (
            <>
              <button
                type="button"
                class="icon"
                aria-label="Undo"
                title="Undo"
                disabled={history.at === 0}
                onClick={() => move(-1)}
              >
                <Icon path="M9 14 4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3" />
              </button>
              <button
                type="button"
                class="icon"
                aria-label="Redo"
                title="Redo"
                disabled={history.at === history.states.length - 1}
                onClick={() => move(1)}
              >
                <Icon path="m15 14 5-5-5-5M20 9H10a6 6 0 0 0 0 12h3" />
              </button>
            </>
          )}
          <span class="wide-only">{save}</span>
          <button type="button" onClick={() => setOpen('menu')}>
            Menu
          </button>
        </div>
      </div>
      {!isKept && (
        <Notice tone="warning" title="This browser cannot remember your work">
          <p>Save the project as a file before you close or reload the page.</p>
        </Notice>
      )}
      {open === 'menu' && (
        <Dialog title="Menu" close={close}>
          <ul class="menu">
            {project && (
              <>
                <li>
                  {save}
                  <p>
                    One file with the wishes, places and rules. Open it here later, or pass it on:
                    it gives the same result.
                  </p>
                </li>
                <li>
                  <button
                    type="button"
                    onClick={thenClose(() => replace(null, 'wishes', 'The project is closed.'))}
                  >
                    Start or open another
                  </button>
                  <p>Undo brings this project back.</p>
                </li>
              </>
            )}
            <li>
              <button type="button" disabled={history === EMPTY} onClick={() => setOpen('forget')}>
                Clear what this browser remembers…
              </button>
              <p>
                Your work is kept in this browser, so that a reload loses nothing. Clear it on a
                shared computer.
              </p>
            </li>
          </ul>
          <Licences />
        </Dialog>
      )}
      {open === 'forget' && (
        <Dialog title="Clear everything?" close={close}>
          <p>
            This removes the wishes and all your changes from this browser, and cannot be undone.
            Files that you have saved stay.
          </p>
          <div class="actions">
            <button type="button" onClick={close}>
              Keep it
            </button>
            {save}
            <button type="button" class="danger" onClick={thenClose(forget)}>
              Clear everything
            </button>
          </div>
        </Dialog>
      )}
    </header>
  );
}
