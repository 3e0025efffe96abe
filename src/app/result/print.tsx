/** A list for each server, on paper. It has no ranks, since it hangs on a door. */

import { type JSX, render } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Dialog } from '../parts/dialog.js';
import { Check } from '../parts/fields.js';
import { useSession } from '../state/session.js';
import { capital, counted, type Words } from '../words/words.js';
import type { Sorted } from './grades.js';

interface Layout {
  /** The headings of the further columns to print. */
  columns: string[];
  isPaged: boolean;
}

function Paper({
  result,
  title,
  words,
  layout,
}: {
  result: Sorted;
  title: string;
  words: Words;
  layout: Layout;
}): JSX.Element {
  const details = result.details.filter(({ heading }) => layout.columns.includes(heading));
  const lists = [
    ...result.rolls.map((roll) => ({
      name: roll.title,
      users: roll.pairs.map(({ user }) => user),
    })),
    { name: result.shortTitle, users: result.short },
  ].filter(({ users }) => users.length > 0);
  return (
    <div class={layout.isPaged ? 'paged' : undefined}>
      {lists.map(({ name, users }, place) => (
        <section key={place}>
          <h2>{name}</h2>
          <p>
            {title} · {counted(users.length, words.user)}
          </p>
          <table>
            <thead>
              <tr>
                <td />
                {[capital(words.user.one), ...details.map(({ heading }) => heading)].map(
                  (heading) => (
                    <th key={heading} scope="col">
                      {heading}
                    </th>
                  ),
                )}
              </tr>
            </thead>
            <tbody>
              {users.map((user, row) => (
                <tr key={user}>
                  <td>{row + 1}</td>
                  <td>
                    {result.users[user]}
                    {users === result.short &&
                      result.placesOf(user).length > 0 &&
                      ` (${result.lackOf(user)})`}
                  </td>
                  {details.map(({ heading, cells }) => (
                    <td key={heading}>{cells[user]}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </section>
      ))}
    </div>
  );
}

export function Print({ result }: { result: Sorted }): JSX.Element {
  const { project, words, result: task } = useSession();
  const [isOpen, setOpen] = useState(false);
  const [layout, setLayout] = useState<Layout>({ columns: [], isPaged: true });
  // The lists are only in the page while it prints, which the browser's own command may start too.
  useLayoutEffect(() => {
    const [paper, over] = [document.getElementById('paper') as HTMLElement, new AbortController()];
    if (task.isBusy) return undefined;
    addEventListener(
      'beforeprint',
      () => render(<Paper {...{ result, words, layout }} title={project.title} />, paper),
      over,
    );
    addEventListener('afterprint', () => render(null, paper), over);
    return () => over.abort();
  });
  useLayoutEffect(() => () => render(null, document.getElementById('paper') as HTMLElement), []);
  const toggle = (heading: string, isOn: boolean): void =>
    setLayout({
      ...layout,
      columns: isOn
        ? [...layout.columns, heading]
        : layout.columns.filter((its) => its !== heading),
    });
  return (
    <>
      <button type="button" disabled={task.isBusy} onClick={() => setOpen(true)}>
        Print the lists…
      </button>
      {isOpen && (
        <Dialog title="Print the lists" close={() => setOpen(false)}>
          <p>
            {words.own(
              'A list of names for each server, and one of those without a place. They show nobody’s wishes.',
            )}
          </p>
          <Check
            label="Start each list on a new page"
            value={layout.isPaged}
            set={(isPaged) => setLayout({ ...layout, isPaged })}
          />
          {result.details.map(({ heading }) => (
            <Check
              key={heading}
              label={`Also print “${heading}”`}
              value={layout.columns.includes(heading)}
              set={(isOn) => toggle(heading, isOn)}
            />
          ))}
          <div class="actions">
            <button type="button" class="primary" onClick={() => print()}>
              Print
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}
