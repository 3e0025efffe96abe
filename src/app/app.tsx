/** The frame around the steps: the history of changes, and the ways in and out. */

import type { JSX } from 'preact';
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { messageOf } from '../base/errors.js';
import type { Project } from '../files/project/format.js';
import { Header } from './header.js';
import { Notice } from './parts/notice.js';
import { Start } from './start.js';
import { changed, EMPTY, type History, moved, projectIn, type Step } from './state/history.js';
import { useRemembered } from './state/memory.js';
import type { Actions } from './state/session.js';
import { Steps } from './steps.js';

const TOAST_MS = 8000;

/** In a field, these keys are the browser's own. */
function undoKey(event: KeyboardEvent): -1 | 1 | undefined {
  const isTyping = (event.target as Element).matches?.(
    'textarea, input:not([type=checkbox], [type=radio])',
  );
  if (!(event.ctrlKey || event.metaKey) || isTyping) return undefined;
  const key = event.key.toLowerCase();
  return key === 'z' ? (event.shiftKey ? 1 : -1) : key === 'y' ? 1 : undefined;
}

export function App({ first }: { first: History }): JSX.Element {
  const { history, update, isKept } = useRemembered(first);
  const [toast, setToast] = useState<{ text: string; canUndo: boolean }>();
  const [crash, recover] = useErrorBoundary();
  const project = projectIn(history);

  const tell = (text?: string, canUndo = true): void =>
    setToast(text ? { text, canUndo } : undefined);
  const move = (by: -1 | 1): void => {
    tell();
    update((its) => moved(its, by));
    if (crash) recover();
  };
  const replace = (next: Project | null, step: Step, done?: string): void => {
    update((its) => changed(its, next, { step }));
    tell(done);
    if (crash) recover();
  };
  const actions: Actions = {
    change(fields, how) {
      update((its) => changed(its, { ...(projectIn(its) as Project), ...fields }, how));
      tell(how?.done);
    },
    open(step) {
      update((its) => ({ ...its, step, field: undefined }));
      tell();
    },
  };
  const forget = (): void => {
    update(() => EMPTY);
    tell('This browser now remembers nothing of your projects.', false);
    if (crash) recover();
  };

  useEffect(() => {
    const timer = setTimeout(tell, TOAST_MS);
    return () => clearTimeout(timer);
  }, [toast]);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const by = undoKey(event);
      if (by === undefined) return;
      event.preventDefault();
      move(by);
    };
    // A file that misses its target would otherwise replace the page.
    const stay = (event: Event): void => event.preventDefault();
    const over = new AbortController();
    addEventListener('keydown', onKey, over);
    for (const name of ['dragover', 'drop']) addEventListener(name, stay, over);
    return () => over.abort();
  });

  const header = (worded: Project | null): JSX.Element => (
    <Header
      {...{ history, move, replace, forget, isKept }}
      project={worded}
      change={actions.change}
    />
  );
  return (
    <>
      {project && !crash ? (
        <Steps {...{ project, actions, header }} step={history.step} />
      ) : (
        <>
          {header(project)}
          <main>
            {crash ? (
              <Notice tone="error" title="The page could not show this">
                <p>
                  Your work is not lost: undo the last change, or save the project. (
                  {messageOf(crash)})
                </p>
              </Notice>
            ) : (
              <Start begin={replace} />
            )}
          </main>
        </>
      )}
      <div class="toast" role="status">
        {toast && (
          <p>
            <span>{toast.text}</span>
            {toast.canUndo && (
              <button type="button" onClick={() => move(-1)}>
                Undo that
              </button>
            )}
          </p>
        )}
      </div>
    </>
  );
}
