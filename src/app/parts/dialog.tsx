import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef } from 'preact/hooks';

interface Props {
  title: string;
  close(): void;
  children: ComponentChildren;
}

/** The browser keeps the focus inside, and closes it on Escape. */
export function Dialog({ title, close, children }: Props): JSX.Element {
  const [own, id] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    own.current?.showModal();
    return () => queueMicrotask(() => opener?.focus({ preventScroll: true }));
  }, []);
  // A change may remove the button that had the focus.
  useEffect(() => {
    if (document.activeElement === document.body) own.current?.querySelector('button')?.focus();
  });
  return (
    <dialog ref={own} aria-labelledby={id} onClose={close}>
      <div class="heading">
        <h2 id={id}>{title}</h2>
        <button type="button" onClick={close}>
          Close
        </button>
      </div>
      {children}
    </dialog>
  );
}
