import type { ToPage } from '../../core/stage/web-page';
import { onCapture } from './link';

// A page is loaded before its turn, and stays for a moment after it. It is then silent, and stands still.

type State = Extract<ToPage, { type: 'state' }>;

const NO_POINTER = '* { cursor: none !important }';
const NO_SCROLLBARS = '* { scrollbar-width: none !important } ::-webkit-scrollbar { display: none }';
const KIOSK = 'html { overscroll-behavior: none; -webkit-tap-highlight-color: transparent }';

let state: State = { type: 'state', isOn: false, gain: 1, hasScrollbars: false };
let hasMouse = false;
const sheet = new CSSStyleSheet();
const held = new Set<HTMLMediaElement | Animation>();
/** What the page has set each one's volume to. */
const volumes = new WeakMap<HTMLMediaElement, number>();
const ownVolume = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, 'volume');

export const isWaiting = (): boolean => !state.isOn;

const setVolume = (media: HTMLMediaElement): void =>
  ownVolume?.set?.call(media, (volumes.get(media) ?? 1) * (state.isOn ? state.gain : 0));

function restyle(): void {
  sheet.replaceSync([KIOSK, hasMouse ? '' : NO_POINTER, state.hasScrollbars ? '' : NO_SCROLLBARS].join('\n'));
  if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
}

function hold(moving: HTMLMediaElement | Animation): void {
  if (moving instanceof HTMLMediaElement) setVolume(moving);
  if (state.isOn) return;
  moving.pause();
  held.add(moving);
}

export function follow(next: State): void {
  const isNews = next.isOn !== state.isOn;
  state = next;
  restyle();
  const media = [...document.querySelectorAll<HTMLMediaElement>('video, audio')];
  media.forEach(setVolume);
  if (!isNews || !state.isOn) return;
  for (const moving of held) void Promise.resolve(moving.play()).catch(() => undefined);
  held.clear();
  dispatchEvent(new Event('vitrineshow'));
}

/** The operator's volume applies on top of the page's own. */
function scaleVolumes(): void {
  const { prototype } = HTMLMediaElement;
  const ownPlay = Object.getOwnPropertyDescriptor(prototype, 'play')?.value as HTMLMediaElement['play'];
  Object.defineProperty(prototype, 'volume', {
    get(this: HTMLMediaElement) {
      return volumes.get(this) ?? 1;
    },
    set(this: HTMLMediaElement, volume: number) {
      volumes.set(this, Math.min(1, Math.max(0, volume)));
      setVolume(this);
    },
  });
  prototype.play = function () {
    setVolume(this);
    return ownPlay.call(this);
  };
}

export function holdUntilTurn(): void {
  restyle();
  scaleVolumes();
  addEventListener('playing', ({ target }) => target instanceof HTMLMediaElement && hold(target), true);
  addEventListener(
    'loadstart',
    ({ target }) => target instanceof HTMLMediaElement && setVolume(target),
    true,
  );
  // Only those that never end, which would take the processor from what is on. A fade-in is over by its turn.
  addEventListener('load', () => {
    for (const animation of document.getAnimations())
      if (animation.playState === 'running' && animation.effect?.getTiming().iterations === Infinity)
        hold(animation);
  });
  // The system has a pointer even where there is no mouse.
  onCapture('pointermove', ({ pointerType, movementX, movementY }) => {
    if (hasMouse === (pointerType === 'mouse') || (pointerType === 'mouse' && !movementX && !movementY))
      return;
    hasMouse = !hasMouse;
    restyle();
  });
}
