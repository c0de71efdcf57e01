import { ipcRenderer, webFrame, type WebFrame } from 'electron';
import { LIMITS } from '../core/limits';
import { GUEST_CHANNELS } from '../core/stage/page-channels';
import type { PageEnvelope, ToPage } from '../core/stage/web-page';

// This runs in every frame of a web page, in a world that the page cannot reach. It gives the page nothing but the agent.

const REAL_EVENTS = ['pointerdown', 'pointerup', 'pointermove', 'keydown', 'wheel'];
const TELL_EVERY_MS = 200;
const EQUIPPED = 'isEquipped';

let toldAt = -Infinity;
function tellOfRealUse({ isTrusted, timeStamp }: Event): void {
  if (!isTrusted || Math.abs(timeStamp - toldAt) < TELL_EVERY_MS) return;
  toldAt = timeStamp;
  ipcRenderer.sendToHost(GUEST_CHANNELS.real);
}

const agent = ipcRenderer.sendSync(GUEST_CHANNELS.agent) as string;

function equip(target: Window, frame: WebFrame): void {
  Object.assign(target, { [EQUIPPED]: true });
  for (const type of REAL_EVENTS)
    target.addEventListener(type, tellOfRealUse, { capture: true, passive: true });
  target.document.addEventListener('load', equipFrames, true);
  void frame.executeJavaScript(agent);
}

/** Electron gives no preload to a frame that a script has reached into before it loaded. An agent never runs twice. */
function equipFrames({ target }: Event): void {
  const inner = target as HTMLIFrameElement;
  const view = inner.localName === 'iframe' ? inner.contentDocument?.defaultView : undefined;
  const frame = view && !Object.hasOwn(view, EQUIPPED) ? frameOf(view) : undefined;
  if (view && frame) equip(view, frame);
}

/** Chromium numbers a window's frames in the order in which Electron lists them. */
function frameOf(view: Window): WebFrame | null | undefined {
  if (view === window) return webFrame;
  let frame = frameOf(view.parent)?.firstChild;
  for (let at = 0; frame && view.parent[at] !== view; at++) frame = frame.nextSibling;
  return frame;
}

if (parent === window) {
  // Each message passes through the main process, which a flood would hold up.
  let count = 0;
  setInterval(() => (count = 0), 1000);
  addEventListener(
    'message',
    ({ source, data }: MessageEvent<PageEnvelope | null>) => {
      const message = source === window ? data?.vitrineUp : undefined;
      if (!message || ++count > 2 * LIMITS.pageMessagesASecond) return;
      if (JSON.stringify(message).length < 32 * LIMITS.messageBytes)
        ipcRenderer.sendToHost(GUEST_CHANNELS.message, message);
    },
    true,
  );
  ipcRenderer.on(GUEST_CHANNELS.message, (_event, vitrineDown: ToPage) => postMessage({ vitrineDown }, '*'));
}

equip(window, webFrame);
