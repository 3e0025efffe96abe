/** Takes a later export of the wishes. The places and rules stay, and so does as much of the result as can. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { NamedFile } from '../files/project/format.js';
import { projectTextIn } from '../files/project/start.js';
import { sideDesk } from './desk/client.js';
import { Dialog } from './parts/dialog.js';
import { Check } from './parts/fields.js';
import { Working } from './parts/notice.js';
import { Source } from './parts/source.js';
import { namedPairs } from './result/grades.js';
import { withLaterFile } from './state/edits.js';
import { useSession } from './state/session.js';
import { rowsOf } from './wishes/cell-rows.js';

export function LaterFile({ close }: { close(): void }): JSX.Element {
  const { project, result, wishes, cells, change } = useSession();
  const [keeps, setKeeps] = useState(true);

  /** A file without headings has the same ones if it is as wide. */
  async function hasSameHeadings(file: NamedFile): Promise<boolean> {
    const { sheet, encoding, delimiter, skip } = project.reading;
    const options = {
      sheet: sheet ?? (cells.value?.sheets.length === 1 ? undefined : cells.value?.sheet),
      encoding,
      delimiter,
      skip,
    };
    const later = await sideDesk.call('cells', [file, options as object]).catch(() => undefined);
    if (!later || !cells.value || !wishes.value) return false;
    const [first = 1, last = 0] = wishes.value.reading.header ?? [];
    const [ours, theirs] = [cells.value, later].map((its) => {
      const headings = [...its.lines.subarray(0, last).entries()].filter(
        ([, line]) => line >= first && line <= last,
      );
      return JSON.stringify([its.numbers, headings.map(([row]) => rowsOf(its)(row))]);
    });
    return ours === theirs;
  }

  async function take(file: NamedFile): Promise<void> {
    if (projectTextIn(file.bytes) !== undefined)
      throw new Error('this is a saved project; open it with “Start or open another” in the menu');
    const isAlike = await hasSameHeadings(file);
    const keep = !keeps ? [] : result.value ? namedPairs(result.value) : project.keep;
    const hadChoices = Object.keys({ ...project.reading, ...project.columns }).length > 0;
    const done =
      isAlike || !hadChoices
        ? `The wishes now come from ${file.name}.`
        : 'This file has other columns, so your choices for the columns were dropped. Please check them.';
    close();
    change(
      { ...withLaterFile(project, file, isAlike), keep },
      { done, step: isAlike && result.value ? 'result' : 'wishes' },
    );
  }

  return (
    <Dialog title="Use a later file" close={close}>
      <p>
        It takes the place of {project.wishes.name}, so it needs everyone’s wishes. Your places,
        rules and pins stay.
      </p>
      {wishes.isBusy || result.isBusy ? (
        <Working task={wishes.isBusy ? wishes : result}>Working out the present result</Working>
      ) : (
        <>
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
      )}
    </Dialog>
  );
}
