/** A table of any length. Of a long one, only the rows in view are in the page. */

import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { numeral } from '../words/words.js';

/** In pixels. The style sheet gives each row this height. */
const HEIGHT = 44;
/** Beyond the rows in view, so that the Tab key always has a next one. */
const [IN_VIEW, BESIDE] = [18, 12];
/** Firefox draws no box of over 17 million pixels. */
const MOST_ROWS = 350_000;

interface Props {
  label: string;
  class?: string;
  head: ComponentChildren;
  count: number;
  /** The cells of a row. */
  cells(row: number): ComponentChildren;
  rowClass?(row: number): string | undefined;
  /** Up to so many rows stand in the page itself, without a box that scrolls. */
  unboxed?: number;
  /** In a narrower box, it scrolls sideways. */
  minWidth?: string | undefined;
}

export function Rows({
  label,
  head,
  count,
  cells,
  rowClass,
  unboxed = 60,
  minWidth,
  ...rest
}: Props): JSX.Element {
  const [[top, setTop], after] = [useState(0), useRef<HTMLElement>(null)];
  const [isBoxed, length] = [count > unboxed, Math.min(count, MOST_ROWS)];
  const first = isBoxed ? Math.max(0, Math.min(top, length - IN_VIEW) - BESIDE) : 0;
  const end = isBoxed ? Math.min(length, first + IN_VIEW + 2 * BESIDE) : length;
  const gap = (rows: number, key: string): JSX.Element | false =>
    rows > 0 && <tr key={key} style={{ height: `${rows * HEIGHT}px` }} />;
  const shown = Array.from({ length: end - first }, (_, place) => first + place);
  return (
    <>
      {isBoxed && (
        <button type="button" class="skip" onClick={() => after.current?.focus()}>
          Skip this table
        </button>
      )}
      <section
        class={isBoxed ? 'rows boxed' : 'rows'}
        aria-label={label}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: The keys must be able to scroll it.
        tabIndex={0}
        onScroll={(event) => setTop(Math.floor(event.currentTarget.scrollTop / HEIGHT))}
      >
        <table class={rest.class} style={{ minWidth }} aria-rowcount={length + 1}>
          <thead>
            <tr aria-rowindex={1}>{head}</tr>
          </thead>
          <tbody>
            {gap(first, 'above')}
            {shown.map((row) => (
              <tr key={row} class={rowClass?.(row)} aria-rowindex={row + 2}>
                {cells(row)}
              </tr>
            ))}
            {gap(length - end, 'below')}
          </tbody>
        </table>
      </section>
      <span ref={after} class="after" tabIndex={-1} />
      {count > length && <small>Only the first {numeral(length)} rows are shown.</small>}
    </>
  );
}
