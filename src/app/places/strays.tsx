/** Wishes that match no known server, and merging them. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { NameField, Select } from '../parts/fields.js';
import { Notice } from '../parts/notice.js';
import { Some } from '../parts/some.js';
import type { Catalogue, Entry } from '../state/catalogue.js';
import { withMerge, withServer } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { counted, WISH } from '../words/words.js';

const MOST_IN_MENU = 300;

interface Props {
  name: string;
  likely?: string | undefined;
  onDone?(): void;
  children?: JSX.Element;
}

export function MergeForm({ name, likely, onDone, children }: Props): JSX.Element {
  const { project, catalogue, change } = useSession();
  const [chosen, setChosen] = useState<string>();
  const target = chosen ?? likely;
  const others = (catalogue?.entries ?? []).filter(
    (its) => its.name !== name && (its.row || !project.hasList),
  );
  const names = others.map((its) => its.name);
  const merge = (into: string | null): void => {
    onDone?.();
    const done =
      into === null ? `Wishes for “${name}” are ignored.` : `“${name}” now counts as “${into}”.`;
    change(withMerge(project, [name], into), { done });
  };
  const label = `Merge “${name}” with`;
  return (
    <div class="inline">
      {names.length > MOST_IN_MENU && likely === undefined ? (
        <NameField {...{ label, names }} set={setChosen} />
      ) : (
        <Select<string | undefined>
          label={label}
          choices={[[undefined, 'Choose…'], ...names.map((its) => [its, its] as const)]}
          value={target}
          set={setChosen}
        />
      )}
      <button
        type="button"
        class="primary"
        disabled={target === undefined}
        onClick={() => merge(target as string)}
      >
        Merge
      </button>
      {children}
      <button type="button" onClick={() => merge(null)}>
        Ignore these wishes
      </button>
    </div>
  );
}

export function Strays({ strays, likely }: Catalogue): JSX.Element | null {
  const { project, words, change } = useSession();
  if (strays.length === 0) return null;
  const isOne = strays.length === 1;
  const title = project.hasList
    ? `${isOne ? 'One name' : `${strays.length} names`} in the wishes ${isOne ? 'is' : 'are'} not on your list`
    : `${isOne ? 'One name looks' : `${strays.length} names look`} misspelt`;
  const item = (stray: Entry): JSX.Element => {
    const { name, wishes } = stray;
    const keep = (): void =>
      change(withServer(project, { name }), { done: `“${name}” stays by itself.` });
    return (
      <div key={name}>
        <p>
          <strong>{name}</strong> has {counted(wishes, WISH)}.
        </p>
        <MergeForm name={name} likely={likely(stray)}>
          <button type="button" onClick={keep}>
            {words.own('It is a server of its own')}
          </button>
        </MergeForm>
      </div>
    );
  };
  const plain = (name: string): string => name.toLowerCase().replace(/\s/g, '');
  const alike = strays.slice(0, MOST_IN_MENU).flatMap((stray) => {
    const target = likely(stray);
    return target && plain(target) === plain(stray.name) ? [[stray.name, target] as const] : [];
  });
  const mergeAlike = (): void => {
    let merged = project;
    for (const [name, target] of alike)
      merged = {
        ...merged,
        ...withMerge(merged, [name], new Map(merged.merges).get(target) ?? target),
      };
    change(merged, { done: `${alike.length} names are merged.` });
  };
  const ignoreAll = (): void =>
    change(
      withMerge(
        project,
        strays.map(({ name }) => name),
        null,
      ),
      { done: `${strays.length} names are ignored.` },
    );
  return (
    <Notice tone="warning" title={title}>
      <Some items={strays} first={5} item={item} />
      {strays.length > 1 && (
        <div class="actions apart">
          {alike.length > 1 && (
            <button type="button" onClick={mergeAlike}>
              Merge the {alike.length} that differ only in capitals or spaces
            </button>
          )}
          {project.hasList && (
            <button type="button" onClick={ignoreAll}>
              Ignore all {strays.length}
            </button>
          )}
        </div>
      )}
    </Notice>
  );
}

export function Merges(): JSX.Element | null {
  const { project, change } = useSession();
  const { merges } = project;
  if (merges.length === 0) return null;
  const item = (merge: (typeof merges)[number]): JSX.Element => (
    <div class="removable">
      <span>
        “{merge[0]}” {merge[1] === null ? 'is ignored' : `counts as “${merge[1]}”`}
      </span>
      <button
        type="button"
        class="link"
        aria-label={`Take back: ${merge[0]}`}
        onClick={() => change({ merges: merges.filter((its) => its !== merge) })}
      >
        Take back
      </button>
    </div>
  );
  return (
    <details class="card">
      <summary>Merged and ignored names ({merges.length})</summary>
      <Some items={merges} first={20} item={item} />
    </details>
  );
}
