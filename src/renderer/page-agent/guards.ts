import { onCapture, setup, tell } from './link';

/** What TypeScript does not know of yet. */
interface NavigateEvent extends Event {
  destination: { url: string };
  downloadRequest: string | null;
}

const refuse = (text: string, as: 'page' | 'window' | 'part'): void =>
  tell({ type: 'word', word: { type: 'refused', text: text.slice(0, 1000), as } });

/** Where an address is served from, if the page may go there. */
function wayTo(address: string): string | undefined {
  const { origin, href } = new URL(address, location.href);
  const origins = setup?.origins ?? {};
  const isServed = origin === location.origin || Object.values(origins).includes(origin);
  if (isServed || href.startsWith(`${setup?.home ?? location.origin}/`)) return href;
  return origins[origin]?.concat(href.slice(origin.length));
}

/** A way out that was only blocked would leave the visitor on the browser's error page. */
function guardNavigation(): void {
  const { navigation } = window as { navigation?: EventTarget };
  navigation?.addEventListener('navigate', (event) => {
    const { destination, downloadRequest } = event as NavigateEvent;
    const way = downloadRequest === null ? wayTo(destination.url) : undefined;
    if (way === destination.url || (!setup && !downloadRequest)) return;
    event.preventDefault();
    if (way) location.assign(way);
    else refuse(destination.url, 'page');
  });
}

/** A kiosk has one window, so a link for a new one opens in this. */
function guardWindows(): void {
  onCapture('click', (event) => {
    const link = event.composedPath().find((one) => one instanceof HTMLAnchorElement);
    if (!link?.href || !/^_(blank|top|parent|new)$/.test(link.target)) return;
    if (wayTo(link.href) && !setup?.options) link.target = '_self';
    else refuse(link.href, 'window');
  });
  window.open = (address) => {
    refuse(String(address ?? ''), 'window');
    return null;
  };
  window.close = () => undefined;
}

/** The browser refuses to choose a file, but says so in a bar that stays across the sign. */
function guardFileFields(): void {
  const isFileField = (one: unknown): boolean => one instanceof HTMLInputElement && one.type === 'file';
  onCapture('click', (event) => event.composedPath().some(isFileField) && event.preventDefault());
  const { prototype } = HTMLInputElement;
  for (const name of ['click', 'showPicker'] as const) {
    const real = Reflect.get(prototype, name);
    prototype[name] = function (this: HTMLInputElement) {
      if (!isFileField(this)) real.call(this);
    };
  }
}

export function guardWaysOut(): void {
  guardNavigation();
  guardWindows();
  guardFileFields();
  addEventListener(
    'securitypolicyviolation',
    (event) => {
      const { blockedURI, originalPolicy, effectiveDirective } = event;
      if (originalPolicy.startsWith('sandbox'))
        refuse(blockedURI, /frame|form/.test(effectiveDirective) ? 'page' : 'part');
    },
    true,
  );
  // The clipboard would carry one visitor's words to the next.
  for (const type of ['copy', 'cut', 'paste', 'contextmenu', 'auxclick'] as const)
    onCapture(type, (event) => event.preventDefault());
  addEventListener('wheel', (event) => event.ctrlKey && event.preventDefault(), { passive: false });
  // In the studio, which is in the author's own browser, nothing else stops these.
  for (const name of [
    'RTCPeerConnection',
    'webkitRTCPeerConnection',
    'showOpenFilePicker',
    'showSaveFilePicker',
    'showDirectoryPicker',
  ])
    Reflect.deleteProperty(window, name);
}
