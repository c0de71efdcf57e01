/** Under their present names and those of Chromium 114. Unknown names are ignored. */
const HARDWARE_DECODING = [
  'AcceleratedVideoDecoder',
  'AcceleratedVideoDecodeLinuxGL',
  'VaapiVideoDecoder',
  'VaapiVideoDecodeLinuxGL',
  'PlatformHEVCDecoderSupport',
];

/** The flags that the stage needs, for Electron and a browser alike, with the operator's `browser.flags` added. */
export function chromiumFlags(operatorFlags: string): Map<string, string> {
  const flags = new Map([
    ['enable-features', HARDWARE_DECODING.join()],
    ['disable-features', 'HardwareMediaKeyHandling,MediaSessionService,Translate'],
    ['autoplay-policy', 'no-user-gesture-required'],
    ['disable-background-networking', ''],
    ['disable-background-timer-throttling', ''],
    ['disable-backgrounding-occluded-windows', ''],
    // A video that waits on its first frame would lose its decoder after 15 s.
    ['disable-media-suspend', ''],
    ['disable-pinch', ''],
  ]);
  for (const [, name = '', value = ''] of operatorFlags.matchAll(/--([\w-]+)(?:=(\S*))?/g)) {
    // Chromium keeps only the last of a repeated flag, so lists of features are joined here.
    const earlier = name.endsWith('able-features') ? flags.get(name) : undefined;
    flags.set(name, earlier ? `${earlier},${value}` : value);
  }
  return flags;
}

/**
 * Left to itself, a current Chromium takes Wayland, where a window cannot choose its screen. X11 is taken wherever
 * there is one, XWayland too, unless `browser.flags` says otherwise.
 */
function platformOf(operatorFlags: string): string | undefined {
  if (process.platform !== 'linux') return undefined;
  return chromiumFlags(operatorFlags).get('ozone-platform') ?? (process.env.DISPLAY ? 'x11' : 'wayland');
}

/** It counts only on the command line: Electron has chosen before any of our code runs. */
export function platformFlags(operatorFlags: string): string[] {
  const platform = platformOf(operatorFlags);
  return platform ? [`--ozone-platform=${platform}`] : [];
}

export const isOnWayland = (operatorFlags: string): boolean =>
  Boolean(process.env.WAYLAND_DISPLAY) && platformOf(operatorFlags) !== 'x11';

/** Chromium will not start as root with its sandbox on. No other user goes without it. */
export const sandboxFlags = (): string[] => (process.getuid?.() === 0 ? ['--no-sandbox'] : []);

export const GTK_SETTINGS = {
  // X11 fills a new window with the theme's colour until the page arrives, and a light one would flash.
  GTK_THEME: 'Adwaita:dark',
  // GTK draws nothing here, yet would load the graphics driver, which takes 30 MB. Chromium's use of it is not affected.
  GDK_GL: 'disable',
};

/** With these resolver rules, Chromium finds no other machine, whatever a page tries. It reads them only as it starts. */
export const NO_OTHER_MACHINE =
  'MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE ::1, EXCLUDE localhost, EXCLUDE *.localhost';

export const LAN_CHANGED = 'network.lan has changed, so what shows web pages is started again.';
