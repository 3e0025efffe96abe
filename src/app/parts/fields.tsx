/** Controls with their labels. */

import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';

export interface Field<T> {
  label: string;
  hint?: ComponentChildren;
  /** In a table, whose headings say what it is, the label is only for screen readers. */
  isBare?: boolean;
  value: T;
  set(value: T): void;
}

type Wiring = { id: string; 'aria-label'?: string; 'aria-describedby'?: string };
type FrameProps = Pick<Field<unknown>, 'label' | 'hint' | 'isBare'> & {
  control(wiring: Wiring): JSX.Element;
};

function Frame({ label, hint, isBare, control }: FrameProps): JSX.Element {
  const id = useId();
  if (isBare) return control({ id, 'aria-label': label });
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {control({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface Typed<T> extends Field<T | undefined> {
  placeholder?: string | undefined;
  /** `null` if the text is no such value. */
  parse(text: string): T | null;
  /** What it should have been. */
  expected?: string;
  inputMode?: 'numeric' | 'decimal' | 'text';
  list?: string;
}

/** What is typed counts at once. A text that is no value is marked, and the former value holds. */
export function TypedField<T>({
  value,
  set,
  parse,
  placeholder,
  expected,
  inputMode,
  list,
  ...frame
}: Typed<T>): JSX.Element {
  const [draft, setDraft] = useState<{ text: string; isBad: boolean; beside: string }>();
  const own = draft?.beside === String(value ?? '') ? draft : undefined;
  const before = useRef(value);
  const onFocus = (): void => {
    before.current = value;
  };
  const onInput = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    const text = input.value;
    const parsed = text.trim() === '' ? undefined : parse(text.trim());
    // The start of "1,000" is a number too, but not the one that is meant.
    const holding = parsed === null ? before.current : parsed;
    setDraft({ text, isBad: parsed === null, beside: String(holding ?? '') });
    if (holding !== value) set(holding);
    input.setCustomValidity(parsed === null && frame.isBare ? `This needs ${expected}.` : '');
    input.reportValidity();
  };
  // A table has no room for the message, so there the text gives way to the value that holds.
  const onBlur = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    input.setCustomValidity('');
    if (frame.isBare) setDraft(undefined);
  };
  const problem = own?.isBad
    ? `This needs ${expected}. Until then, ${value ?? 'nothing'} counts.`
    : undefined;
  const control = (wiring: Wiring): JSX.Element => (
    <input
      {...{ ...wiring, placeholder, inputMode, list, onInput, onFocus, onBlur }}
      class={inputMode && inputMode !== 'text' ? 'number' : undefined}
      autocomplete="off"
      spellcheck={false}
      value={own?.text ?? String(value ?? '')}
      aria-invalid={own?.isBad}
      title={problem}
    />
  );
  return (
    <Frame
      {...frame}
      hint={problem ? <span class="problem">{problem}</span> : frame.hint}
      control={control}
    />
  );
}

type Plain<T> = Field<T | undefined> & { placeholder?: string | undefined; list?: string };

export const TextField = (props: Plain<string>): JSX.Element => (
  <TypedField {...props} parse={(text) => text} />
);

export function CountField({
  least = 0,
  most = 999_999_999,
  ...props
}: Plain<number> & { least?: number; most?: number }): JSX.Element {
  const parse = (text: string): number | null =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : null;
  const expected =
    most < 1e6 ? `a whole number from ${least} to ${most}` : `a whole number of ${least} or more`;
  return <TypedField {...props} {...{ parse, expected }} inputMode="numeric" />;
}

/** "1,000" could be one or a thousand, so only a point parts decimals. */
export const parseNumber = (text: string): number | null =>
  /^-?\d+\.?\d*$/.test(text) ? Number(text) : null;

export const NumberField = (props: Plain<number>): JSX.Element => (
  <TypedField
    {...props}
    parse={parseNumber}
    expected="a number, such as 4 or 2.5"
    inputMode="decimal"
  />
);

export type Choices<T> = readonly (readonly [value: T, label: string])[];

export function Select<T>({
  value,
  set,
  choices,
  ...frame
}: Field<T> & { choices: Choices<T> }): JSX.Element {
  const all: Choices<T> = choices.some(([its]) => its === value)
    ? choices
    : [...choices, [value, String(value)]];
  const control = (wiring: Wiring): JSX.Element => (
    <select
      {...wiring}
      value={all.findIndex(([its]) => its === value)}
      onChange={(event) => set(all[event.currentTarget.selectedIndex]?.[0] as T)}
    >
      {all.map(([, label], place) => (
        <option key={place} value={place}>
          {label}
        </option>
      ))}
    </select>
  );
  return <Frame {...frame} control={control} />;
}

/** With `group`, it is one of several of which one is chosen. */
export function Check({
  label,
  hint,
  value,
  set,
  group,
}: Field<boolean> & { group?: string }): JSX.Element {
  return (
    <label class="check">
      <input
        type={group ? 'radio' : 'checkbox'}
        name={group}
        checked={value}
        onChange={(event) => set(event.currentTarget.checked)}
      />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

const MOST_SUGGESTIONS = 30;

/** For one of very many names. It gives `undefined` until the text is one of them. */
export function NameField({
  names,
  label,
  set,
}: Pick<Field<string | undefined>, 'label' | 'set'> & { names: string[] }): JSX.Element {
  const [[text, setText], list] = [useState(''), useId()];
  const fitting = names.filter((name) => name.toLowerCase().includes(text.toLowerCase()));
  const choose = (typed = ''): void => {
    setText(typed);
    const alike = names.filter((name) => name.toLowerCase() === typed.toLowerCase());
    set(alike.length === 1 ? alike[0] : alike.find((name) => name === typed));
  };
  const hint = fitting.length === 0 && <span class="problem">There is no such name.</span>;
  return (
    <div>
      <TextField {...{ label, list, hint }} value={text} set={choose} placeholder="Type a name" />
      <datalist id={list}>
        {fitting.slice(0, MOST_SUGGESTIONS).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </div>
  );
}
