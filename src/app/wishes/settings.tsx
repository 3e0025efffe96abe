/** The reader's options, and the nouns. */

import type { JSX } from 'preact';
import type { Nouns } from '../../solve/nouns.js';
import { NumberField, Select, TextField } from '../parts/fields.js';
import { MarkFields } from '../parts/question.js';
import { withReading } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { LABELS, READING, type Setting } from '../words/settings.js';
import { capital } from '../words/words.js';

type Name = keyof typeof READING;

export function ReadingField({
  name,
  found = 'As found',
}: {
  name: Name;
  found?: string;
}): JSX.Element {
  const { project, words, change } = useSession();
  const { choices, isNumber, ...setting }: Setting = READING[name];
  const [label, value] = [words.own(setting.label), project.reading[name]];
  const set = (its: unknown): void =>
    change(withReading(project, { [name]: its }), choices ? {} : { field: name });
  if (isNumber) return <NumberField {...{ label, set }} value={value as number} />;
  if (!choices)
    return <TextField {...{ label, set }} value={value as string} placeholder={found} />;
  const worded = choices.map(([its, text]) => [its, capital(words.own(text))] as const);
  return <Select<unknown> {...{ label, value, set }} choices={[[undefined, found], ...worded]} />;
}

function pluralOf(one: string): string {
  if (/[^aeiou]y$/.test(one)) return `${one.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(one) ? `${one}es` : `${one}s`;
}

function NounFields({ side, label }: { side: keyof Nouns; label: string }): JSX.Element {
  const { project, words, change } = useSession();
  const own = project.nouns[side];
  const set = (one?: string, many = one && pluralOf(one)): void =>
    change(
      { nouns: { ...project.nouns, [side]: one && many ? { one, many } : undefined } },
      { field: side },
    );
  return (
    <>
      <TextField
        label={label}
        value={own?.one}
        placeholder={words[side].one}
        set={(one) => set(one)}
      />
      <TextField
        label={`${label} (plural)`}
        value={own?.many}
        placeholder={words[side].many}
        set={(many) => set(words[side].one, many ?? words[side].one)}
      />
    </>
  );
}

export function Settings(): JSX.Element {
  const { project, wishes, change } = useSession();
  const found = Object.fromEntries(wishes.value?.reading.marks ?? []);
  const marks = { ...found, ...(project.reading.marks as typeof found) };
  const reset = (): void =>
    change(
      { reading: {}, columns: {}, rules: { ...project.rules, priorityOrder: undefined } },
      { done: 'The file is read afresh.' },
    );
  return (
    <>
      <details class="card">
        <summary>What the page calls things</summary>
        <div class="grid">
          <NounFields side="user" label="Who wishes" />
          <NounFields side="server" label="What they wish for" />
        </div>
      </details>
      <details class="card">
        <summary>More about reading this file</summary>
        <div class="grid">
          {(Object.keys(READING) as Name[])
            .filter((name) => name !== 'prefer')
            .map((name) => (
              <ReadingField key={name} name={name} />
            ))}
        </div>
        {Object.keys(marks).length > 0 && (
          <>
            <h3>{LABELS.marks}</h3>
            <MarkFields
              all={Object.keys(marks)}
              marks={marks}
              set={(its) => change(withReading(project, { marks: its }))}
            />
          </>
        )}
        <button type="button" onClick={reset}>
          Drop my choices, and read it afresh
        </button>
      </details>
    </>
  );
}
