import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { numeral } from '../words/words.js';

interface Props<T> {
  items: readonly T[];
  /** How many it shows at first. */
  first: number;
  class?: string;
  item(item: T): ComponentChildren;
}

/** A list that may be far too long to show at once. */
export function Some<T>({ items, first, item, ...rest }: Props<T>): JSX.Element {
  const [count, setCount] = useState(first);
  const more = items.length - count;
  return (
    <>
      <ul class={rest.class ?? 'lines'}>
        {items.slice(0, count).map((its, place) => (
          <li key={place}>{item(its)}</li>
        ))}
      </ul>
      {more > 0 && (
        <button type="button" class="link more" onClick={() => setCount(count + 4 * first)}>
          Show more ({numeral(more)} left)
        </button>
      )}
    </>
  );
}
