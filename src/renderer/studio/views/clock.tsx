import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { MINUTE_MS } from '../../../core/hours/calendar';
import { onFace } from '../../../core/schedule/week';
import type { Live } from '../../../core/studio/messages';
import { tellPreview } from '../page/connection';

export const setClock = (minute: number | null): void => tellPreview({ do: 'set-clock', minute });

/** The preview's clock. It runs on from whatever it is set to. */
export function Clock({ minute, isClockSet }: Live): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    // Not under the hands of someone who is typing a date.
    if (input.current && document.activeElement !== input.current)
      input.current.value = onFace(minute).toISOString().slice(0, 16);
  }, [minute]);
  return (
    <>
      <input
        type="datetime-local"
        aria-label="Clock"
        min="1971-01-01T00:00"
        max="9000-01-01T00:00"
        required
        ref={input}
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
