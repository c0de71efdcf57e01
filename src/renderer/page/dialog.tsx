import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

export function Dialog({
  title,
  close,
  children,
}: {
  title: string;
  close: () => void;
  children: ComponentChildren;
}): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={close}>
      <div class="row heading">
        <h2>{title}</h2>
        <span class="spacer" />
        <button onClick={() => dialog.current?.close()}>Close</button>
      </div>
      <div class="stack">{children}</div>
    </dialog>
  );
}
