import { ipcRenderer, webFrame } from 'electron';
import { LIMITS } from '../core/limits';
import { GUEST_CHANNELS } from '../core/stage/page-channels';
import type { PageEnvelope, ToPage } from '../core/stage/web-page';

// This runs in every frame of a web page, in a world that the page cannot reach. It gives the page nothing but the agent.

const REAL_EVENTS = ['pointerdown', 'pointerup', 'pointermove', 'keydown', 'wheel'];
const TELL_EVERY_MS = 200;

let toldAt = -Infinity;
for (const type of REAL_EVENTS)
  addEventListener(
    type,
    ({ isTrusted, timeStamp }) => {
      if (!isTrusted || timeStamp < toldAt + TELL_EVERY_MS) return;
      toldAt = timeStamp;
      ipcRenderer.sendToHost(GUEST_CHANNELS.real);
    },
    { capture: true, passive: true },
  );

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

void webFrame.executeJavaScript(ipcRenderer.sendSync(GUEST_CHANNELS.agent) as string);
