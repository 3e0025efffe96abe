/** Takes a later export of the wishes. The places and rules stay, and so does as much of the result as can. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { NamedFile } from '../files/project/format.js';
import { projectTextIn } from '../files/project/start.js';
import { asFailure, sideDesk } from './desk/client.js';
import type { Carried } from './desk/later.js';
import { Dialog } from './parts/dialog.js';
import { Check } from './parts/fields.js';
import { Notes, Notice, Working } from './parts/notice.js';
import { Source } from './parts/source.js';
import { namedPairs } from './result/grades.js';
import { useSession } from './state/session.js';

export function LaterFile({ close }: { close(): void }): JSX.Element {
  const { project, result, wishes, change } = useSession();
  const [[keeps, setKeeps], [waiting, setWaiting]] = [useState(true), useState<Carried>()];

  function use({ project: later, hasSameHeadings }: Carried): void {
    close();
    const step = hasSameHeadings && result.value ? 'result' : 'wishes';
    change(later, { done: `The wishes now come from ${later.wishes.name}.`, step });
  }

  async function take(file: NamedFile): Promise<void> {
    if (projectTextIn(file.bytes) !== undefined)
      throw new Error('this is a saved project; open it with “Start or open another” in the menu');
    const keep = !keeps ? [] : result.value ? namedPairs(result.value) : project.keep;
    const carried = await sideDesk.call('later', [{ ...project, keep }, file]).catch((error) => {
      throw new Error(asFailure(error).message);
    });
    if (carried.remarks.length > 0) setWaiting(carried);
    else use(carried);
  }

  const choice = (
    <>
      <p>
        It takes the place of {project.wishes.name}, so it needs everyone’s wishes. Your places,
        rules and pins stay.
      </p>
      {(result.value || project.keep.length > 0) && (
        <Check
          label="Keep the present result as far as possible"
          hint="As few as possible move, and you see who did."
          value={keeps}
          set={setKeeps}
        />
      )}
      <Source take={take} />
    </>
  );
  const isBusy = wishes.isBusy || result.isBusy;
  return (
    <Dialog title="Use a later file" close={close}>
      {isBusy && (
        <Working task={wishes.isBusy ? wishes : result}>Working out the present result</Working>
      )}
      {!isBusy && !waiting && choice}
      {waiting && (
        <Notice tone="warning" title="Not everything carries over to this file">
          <Notes texts={waiting.remarks.map(([text, names]) => `${text}: ${names}.`)} />
          <button type="button" class="primary" onClick={() => use(waiting)}>
            Use it anyway
          </button>
        </Notice>
      )}
    </Dialog>
  );
}
