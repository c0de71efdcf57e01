import type { PageOptions } from '../../core/card/look';
import { FORGET_PATH, FRAME_NAME, GUEST_CHANNELS } from '../../core/stage/page-channels';
import type { AgentSetup, PageEnvelope, PageVisit, ToPage } from '../../core/stage/web-page';
import { element } from '../page/elements';

export interface FrameOwner {
  hear(message: unknown): void;
  fail(reason: string): void;
}

/** What holds a web page, in a process of its own. */
export interface Frame {
  readonly element: HTMLElement;
  /** Whether a visitor is known to have touched it, or pressed a key, just now. */
  readonly isInUse: boolean;
  /** Whether that can be known of every touch. A browser does not tell of one that only scrolls. */
  readonly knowsAllUse: boolean;
  tell(message: ToPage): void;
  setMuted(isMuted: boolean): void;
  close(): void;
}

/** As much of Electron's element as is used here. */
interface Webview extends HTMLElement {
  send(channel: string, message: unknown): Promise<void>;
  setAudioMuted(isMuted: boolean): void;
}

type WebviewEvent = Event & {
  channel: string;
  args: unknown[];
  isMainFrame: boolean;
  errorCode: number;
  errorDescription: string;
};

const REAL_FOR_MS = 1500;
/** A navigation that another has taken the place of. */
const ABORTED = -3;
const FORGET_PATIENCE_MS = 5000;

/** Each of its methods throws until its page has been attached, and after that has gone. */
function ifThere(action: () => unknown): void {
  try {
    void Promise.resolve(action()).catch(() => undefined);
  } catch {
    // There is nobody to tell.
  }
}

/** Under Electron. The page is at the top of a session of its own, so a site works as it does in a browser. */
function openWebview(
  { url, ticket = '' }: PageVisit,
  options: PageOptions | undefined,
  owner: FrameOwner,
): Frame {
  const view = document.createElement('webview') as HTMLElement as Webview;
  let realAt = -Infinity;
  const on = (type: string, listener: (event: WebviewEvent) => void): void =>
    view.addEventListener(type, (event) => listener(event as WebviewEvent));
  on('ipc-message', ({ channel, args }) => {
    if (channel === GUEST_CHANNELS.real) realAt = performance.now();
    else owner.hear(args[0]);
  });
  on('did-fail-load', ({ isMainFrame, errorCode, errorDescription }) => {
    const cause = errorDescription.replace(/^ERR_/, '').replaceAll('_', ' ').toLowerCase();
    if (isMainFrame && errorCode !== ABORTED)
      owner.fail(cause === 'blocked by client' ? 'it leads to a site that pageallow does not name' : cause);
  });
  for (const type of ['render-process-gone', 'crashed']) on(type, () => owner.fail('its process has ended'));
  on('close', () => owner.fail('it has closed itself'));
  view.className = 'web-page';
  if (options?.userAgent) view.setAttribute('useragent', options.userAgent);
  view.setAttribute('partition', ticket);
  view.setAttribute('src', url);
  return {
    element: view,
    get isInUse() {
      return performance.now() < realAt + REAL_FOR_MS;
    },
    knowsAllUse: true,
    tell: (message) => ifThere(() => view.send(GUEST_CHANNELS.message, message)),
    setMuted: (isMuted) => ifThere(() => view.setAudioMuted(isMuted)),
    close: () => view.remove(),
  };
}

function forget(origin: string): void {
  const frame = Object.assign(element('iframe', ''), { hidden: true, src: origin + FORGET_PATH });
  frame.onload = () => frame.remove();
  setTimeout(() => frame.remove(), FORGET_PATIENCE_MS);
  document.body.append(frame);
}

/** In a browser. The page is on another site than the stage, and its sandbox allows no dialog, window or download. */
function openIframe({ url, origins }: PageVisit, options: PageOptions | undefined, owner: FrameOwner): Frame {
  const frame = element('iframe', 'web-page');
  const [closing, seen] = [new AbortController(), new Set<string>()];
  const setup: AgentSetup = { home: new URL(url).origin, origins, options };
  frame.sandbox.add('allow-scripts', 'allow-same-origin', 'allow-forms');
  Object.assign(frame, {
    name: FRAME_NAME + JSON.stringify(setup),
    allow: 'autoplay',
    referrerPolicy: 'no-referrer',
    src: url,
  });
  const receive = ({ source, origin, data }: MessageEvent<PageEnvelope | null>): void => {
    if (source !== frame.contentWindow || !data?.vitrineUp) return;
    seen.add(origin);
    owner.hear(data.vitrineUp);
  };
  addEventListener('message', receive, { signal: closing.signal });
  return {
    element: frame,
    get isInUse() {
      return navigator.userActivation.isActive;
    },
    knowsAllUse: false,
    tell: (vitrineDown) => frame.contentWindow?.postMessage({ vitrineDown }, '*'),
    // The agent does what can be done.
    setMuted: () => undefined,
    close() {
      closing.abort();
      frame.remove();
      for (const origin of Object.values(origins)) if (seen.delete(origin)) forget(origin);
    },
  };
}

export async function openFrame(
  id: string,
  options: PageOptions | undefined,
  owner: FrameOwner,
): Promise<Frame> {
  const query = options && window.vitrine ? `?options=${encodeURIComponent(JSON.stringify(options))}` : '';
  const response = await fetch(`page/${id}${query}`);
  if (!response.ok) throw new Error(await response.text());
  const visit = (await response.json()) as PageVisit;
  return (visit.ticket ? openWebview : openIframe)(visit, options, owner);
}
