import { FRAME_NAME } from '../../core/stage/page-channels';
import type { AgentSetup, FromPage, PageEnvelope, ToPage } from '../../core/stage/web-page';

// The agent shares its world with the page, so it only makes a page behave. What a page may not do is enforced outside.

/** Under Electron, the agent's code is wrapped in a function that is given this. */
declare const VITRINE_SETUP: AgentSetup | undefined;

function readSetup(): AgentSetup | undefined {
  if (typeof VITRINE_SETUP === 'object') return VITRINE_SETUP;
  try {
    return window.name.startsWith(FRAME_NAME)
      ? (JSON.parse(window.name.slice(FRAME_NAME.length)) as AgentSetup)
      : undefined;
  } catch {
    return undefined;
  }
}

/** In a browser, a frame inside the page has none. */
export const setup = readSetup();

// Taken now, as a page may give these names to things of its own.
const above = parent;

export const tell = (message: FromPage): void => above.postMessage({ vitrineUp: message }, '*');

export const tellFrame = (frame: HTMLIFrameElement, message: ToPage): void =>
  frame.contentWindow?.postMessage({ vitrineDown: message }, '*');

export const framesInPage = (): HTMLIFrameElement[] => [...document.querySelectorAll('iframe')];

/** The page's own listeners hear none of these. */
export function listen(
  fromAbove: (message: ToPage) => void,
  fromFrame: (message: FromPage, frame: HTMLIFrameElement) => void,
): void {
  const receive = (event: MessageEvent<PageEnvelope | null>): void => {
    const { vitrineUp, vitrineDown } = event.data ?? {};
    if (!vitrineUp && !vitrineDown) return;
    event.stopImmediatePropagation();
    if (vitrineDown && event.source === above) fromAbove(vitrineDown);
    const frame = framesInPage().find(({ contentWindow }) => contentWindow === event.source);
    if (vitrineUp && frame) fromFrame(vitrineUp as FromPage, frame);
  };
  addEventListener('message', receive, true);
}

export const onCapture = <Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => void,
): void => addEventListener(type, listener, true);
