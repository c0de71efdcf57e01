import { BrowserWindow, type Display, type Rectangle, type WebPreferences } from 'electron';
import { SCREENSHOT } from '../../core/fleet/topics';
import { parseFromStage, type LinkToStage } from '../../core/stage/messages';
import { IPC_CHANNEL } from '../../core/stage/stage-channel';
import type { Trouble } from '../player/stage-watch';
import { appFile } from '../system/app-files';
import { killProcess } from '../system/kill-process';
import { restartGraphics, restartSoundService } from './services';

const WINDOWED_SIZE = { width: 960, height: 540 };
const WINDOW_STEP = 80;
const RELOAD_MS = 200;
/** On Wayland a hidden window may never be drawn, so it is shown this long after its page has loaded in any case. */
const SHOW_AFTER_LOAD_MS = 500;
const REFOCUS_MS = 300;
/** A screen that comes or goes does so in several steps. */
export const SETTLE_MS = 300;

/**
 * With no window manager, kiosk mode alone leaves a small window, and Chromium takes a pixel off each side of one
 * that is exactly the screen's size. The stage ignores the row that is added here.
 */
const covering = ({ bounds }: Display): Rectangle => ({ ...bounds, height: bounds.height + 1 });

/** Since Electron 43 a frameless window on Linux has a border and round corners, unless it is transparent. */
const BORDERLESS = {
  frame: false,
  hasShadow: false,
  roundedCorners: false,
  transparent: process.platform === 'linux',
};

function createWindow(display: Display | undefined, index: number): BrowserWindow {
  const placement = display
    ? { ...covering(display), ...BORDERLESS }
    : { ...WINDOWED_SIZE, ...(index > 0 && { x: index * WINDOW_STEP, y: index * WINDOW_STEP }) };
  return new BrowserWindow({
    ...placement,
    // A window that is shown before its page is drawn flashes white.
    show: false,
    title: 'Vitrine',
    backgroundColor: '#000000',
    useContentSize: true,
    webPreferences: {
      preload: appFile('dist', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      backgroundThrottling: false,
      spellcheck: false,
      disableDialogs: true,
      webviewTag: true,
    },
  });
}

export interface WindowOwner {
  lost(cause: string): void;
  askedToClose(): void;
  /** Gives whether a webview may be attached, and then with these preferences. */
  admitsPage(preferences: WebPreferences): boolean;
}

/** The window that holds one stage. It stays on its screen, whatever happens to the screens. */
export class StageWindow {
  private opened: BrowserWindow | undefined;
  private wasShown = false;
  private placedAt = '';
  private settling: NodeJS.Timeout | undefined;

  constructor(
    private readonly start: { windowed: boolean; kiosk: boolean },
    private readonly ownDisplay: () => Display,
    /** Among this PC's. The first takes the keys, and lies under any other that it has to share a monitor with. */
    private readonly index: number,
  ) {}

  follow(): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.place(), SETTLE_MS);
  }

  open(url: string, owner: WindowOwner): LinkToStage {
    const window = (this.opened = createWindow(this.display, this.index));
    const { webContents } = window;
    this.placedAt = JSON.stringify(this.display?.bounds);
    window.once('ready-to-show', () => this.show());
    webContents.once('did-finish-load', () => setTimeout(() => this.show(), SHOW_AFTER_LOAD_MS));
    window.on('close', (event) => {
      event.preventDefault();
      owner.askedToClose();
    });
    const load = (): void => void this.window?.webContents.loadURL(url).catch(() => undefined);
    webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
    webContents.on('will-navigate', (event) => event.preventDefault());
    webContents.on(
      'will-attach-webview',
      (event, preferences) => owner.admitsPage(preferences) || event.preventDefault(),
    );
    webContents.on('render-process-gone', (_event, { reason }) => {
      owner.lost(reason);
      setTimeout(load, RELOAD_MS);
    });
    load();

    return {
      send(message) {
        if (!webContents.isDestroyed() && !webContents.isCrashed()) webContents.send(IPC_CHANNEL, message);
      },
      listen(receive) {
        webContents.ipc.on(IPC_CHANNEL, (_event, data: unknown) => {
          const message = parseFromStage(data);
          if (message) receive(message);
        });
      },
    };
  }

  /** The stage may be waiting for a service that hangs, so those go too. Its end brings a new one. */
  restart(trouble: Trouble): void {
    if (trouble === 'silent' || trouble === 'not drawing') restartGraphics();
    if (trouble !== 'pictures lost') restartSoundService();
    killProcess(this.window?.webContents.getOSProcessId() ?? 0);
  }

  /** As the window shows it, with video and web pages. */
  async screenshot(): Promise<Uint8Array | undefined> {
    const image = await this.window?.webContents.capturePage();
    if (!image || image.isEmpty()) return undefined;
    const side = image.getAspectRatio() < 1 ? 'height' : 'width';
    return image.resize({ [side]: SCREENSHOT.longestSide, quality: 'good' }).toJPEG(SCREENSHOT.quality);
  }

  close(): void {
    this.window?.destroy();
  }

  /** Timers still fire after Electron has destroyed it on the way out, and any use of it would then throw. */
  private get window(): BrowserWindow | undefined {
    return this.opened?.isDestroyed() ? undefined : this.opened;
  }

  private get display(): Display | undefined {
    return this.start.windowed ? undefined : this.ownDisplay();
  }

  private show(): void {
    const { window, start } = this;
    if (!window || this.wasShown) return;
    this.wasShown = true;
    // Not sooner: kiosk mode shows the window.
    window.setKiosk(!start.windowed);
    window.show();
    if (!start.windowed) this.stayOnScreen(window);
    if (!start.windowed && start.kiosk) this.stayInFront(window);
  }

  /** Another program's dialog must neither cover the sign nor take the keys of a button box. */
  private stayInFront(window: BrowserWindow): void {
    window.setAlwaysOnTop(true, 'screen-saver');
    window.on('blur', () =>
      setTimeout(() => {
        if (BrowserWindow.getFocusedWindow()) return;
        this.window?.moveTop();
        this.window?.focus();
      }, REFOCUS_MS),
    );
    if (!this.index) window.focus();
  }

  private stayOnScreen(window: BrowserWindow): void {
    const follow = (): void => this.follow();
    window.on('minimize', () => window.restore());
    window.on('leave-full-screen', follow);
    follow();
  }

  private place(): void {
    const { window, display } = this;
    if (!window?.isVisible() || !display) return;
    const place = JSON.stringify(display.bounds);
    if (place !== this.placedAt) {
      // A window that is full screen cannot be moved.
      window.setKiosk(false);
      window.setBounds(covering(display));
    }
    if (place !== this.placedAt || !window.isKiosk()) window.setKiosk(true);
    this.placedAt = place;
    if (this.index) window.moveTop();
  }
}
