/** Takes a file that is chosen or dropped, or cells that are pasted. */

import type { JSX } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../base/errors.js';
import type { NamedFile } from '../../files/project/format.js';
import { bytesOf, PASTED, textFile } from '../state/files.js';
import { capital } from '../words/words.js';

interface Props {
  /** What it throws is shown. */
  take(file: NamedFile): void | Promise<void>;
  hint?: string;
  isMain?: boolean;
}

export function Source({ take, hint, isMain }: Props): JSX.Element {
  const [chooser, id] = [useRef<HTMLInputElement>(null), useId()];
  const [[text, setText], [problem, setProblem]] = [useState(''), useState('')];
  const [isOver, setOver] = useState(false);

  async function give(given: File | string | undefined): Promise<void> {
    if (given === undefined) return;
    try {
      await take(typeof given === 'string' ? textFile(PASTED, given) : await bytesOf(given));
    } catch (error) {
      setProblem(`${capital(messageOf(error))}.`);
    }
  }
  const onDrop = (event: DragEvent): void => {
    setOver(false);
    const files = event.dataTransfer?.files;
    if (files && files.length > 1) setProblem('Please give one file at a time.');
    else void give(files?.[0]);
  };
  // Thousands of rows would make the box slow, so they never get into it.
  const onPaste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData('text/plain') ?? '';
    if (text.trim() !== '' || !/\S.*[\r\n]+\s*\S/.test(pasted.slice(0, 1e5))) return;
    event.preventDefault();
    void give(pasted);
  };
  return (
    <div class="source">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: The button inside does the same. */}
      <div
        class={isOver ? 'drop over' : 'drop'}
        onDragOver={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={onDrop}
      >
        <button
          type="button"
          class={isMain ? 'primary large' : 'primary'}
          onClick={() => chooser.current?.click()}
        >
          Choose a file
        </button>
        <span class="wide-only">or drop it here</span>
        {hint && <small>{hint}</small>}
        <input
          ref={chooser}
          type="file"
          hidden
          onChange={({ currentTarget: input }) => {
            void give(input.files?.[0]);
            input.value = '';
          }}
        />
      </div>
      <div class="field">
        <label for={id}>Or paste the cells from a spreadsheet</label>
        <textarea
          id={id}
          rows={3}
          spellcheck={false}
          placeholder="Copy them with their headings, and paste here"
          value={text}
          onPaste={onPaste}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        {text.trim() !== '' && (
          <button type="button" onClick={() => give(text)}>
            Use these cells
          </button>
        )}
      </div>
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
