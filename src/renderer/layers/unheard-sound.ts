import type { ClipItem } from '../../core/stage/messages';
import type { ItemOwner, LoadedItem } from './loaded-item';

const TICK_MS = 250;
/** So that a sound of unknown length does not make its show spin. */
const SHORTEST_MS = 1000;

/** Stands in for a sound while the sound device takes no samples. It only keeps time, so that the show goes on. */
export function unheardSound({ id, media, fromMs = 0 }: ClipItem, owner: ItemOwner): LoadedItem {
  const lengthMs = media.durationMs || SHORTEST_MS;
  let [ms, isOver] = [fromMs, false];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const tick = (): void => {
    const stepMs = Math.max(0, Math.min(TICK_MS, lengthMs - ms));
    timer = setTimeout(() => {
      if (!owner.controls?.isPaused) ms += stepMs;
      isOver = ms >= lengthMs;
      if (isOver) owner.report({ type: 'ended', item: id });
      else {
        owner.tellPosition(id, ms);
        tick();
      }
    }, stepMs);
  };
  return {
    get isOver() {
      return isOver;
    },
    get position() {
      return isOver ? undefined : ms;
    },
    start() {
      owner.report({ type: 'started', item: id });
      tick();
    },
    notify: () => undefined,
    end() {
      isOver = true;
      clearTimeout(timer);
      return undefined;
    },
  };
}
