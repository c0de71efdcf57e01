import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { MINUTE_MS } from '../../../core/hours/calendar';
import { onFace } from '../../../core/schedule/week';
import type { Live } from '../../../core/studio/messages';
import { tellPreview } from '../page/connection';

const TYPING_MS = 5000;

export const setClock = (minute: number | null): void => tellPreview({ do: 'set-clock', minute });

/** The preview's clock. It runs on from whatever it is set to. */
export function Clock({ minute, isClockSet }: Live): VNode {
  const input = useRef<HTMLInputElement>(null);
  const typedAt = useRef(0);
  const follow = (): void => {
    const now = onFace(minute).toISOString().slice(0, 16);
    if (input.current && input.current.value !== now) input.current.value = now;
  };
  // Not under the hands of someone who is typing a date.
  useLayoutEffect(() =>
    Date.now() > typedAt.current + TYPING_MS || document.activeElement !== input.current
      ? follow()
      : undefined,
  );
  return (
    <>
      <input
        type="datetime-local"
        aria-label="Clock"
        min="1971-01-01T00:00"
        max="9000-01-01T00:00"
        required
        ref={input}
        onKeyDown={() => (typedAt.current = Date.now())}
        onBlur={follow}
        onInput={({ currentTarget }) =>
          currentTarget.validity.valid && setClock(currentTarget.valueAsNumber / MINUTE_MS)
        }
      />
      <button disabled={!isClockSet} onClick={() => setClock(null)}>
        Now
      </button>
    </>
  );
}
