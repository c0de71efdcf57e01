import {
  BrowserWindow,
  ipcMain,
  protocol,
  screen,
  session,
  type Display,
  type Rectangle,
  type WebPreferences,
} from 'electron';
import { IPC_CHANNEL, parseFromStage, type LinkToStage } from '../../core/stage/messages';
import type { ScreenChoice } from '../../core/stage/operator';
import { chooseScreen, describeScreens, type AttachedScreens } from '../display/screens';
import type { Trouble } from '../player/stage-watch';
import type { Site } from '../stage-link/stage-site';
import { appFile } from '../system/app-files';
import { killProcess } from '../system/kill-process';
import { STAGE_SCHEME } from './schemes';
import { restartGraphics, restartSoundService } from './services';

const STAGE_URL = `${STAGE_SCHEME}://stage/`;
const WINDOWED_SIZE = { width: 960, height: 540 };
const RELOAD_MS = 200;
/** On Wayland a hidden window may never be drawn, so it is shown this long after its page has loaded in any case. */
const SHOW_AFTER_LOAD_MS = 500;
const REFOCUS_MS = 300;
/** A screen that comes or goes does so in several steps. */
const SETTLE_MS = 300;
const SOUND_OUTPUT_PERMISSIONS = ['media', 'speaker-selection'];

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

function createWindow(display: Display | undefined): BrowserWindow {
  const placement = display ? { ...covering(display), ...BORDERLESS } : WINDOWED_SIZE;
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

function denyPermissions(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  // Chromium names sound outputs only to a page that passes this check. Recording needs a request, and that is denied.
  session.defaultSession.setPermissionCheckHandler((_contents, permission: string) =>
    SOUND_OUTPUT_PERMISSIONS.includes(permission),
  );
}

interface WindowOwner {
  lost(cause: string): void;
  askedToClose(): void;
  /** Gives whether a webview may be attached, and then with these preferences. */
  admitsPage(preferences: WebPreferences): boolean;
}

/** From left to right, so that a screen's number can be told by looking. */
const attachedScreens = (): (Display & { name: string; width: number; height: number; isMain: boolean })[] =>
  screen
    .getAllDisplays()
    .sort((a, b) => a.bounds.x - b.bounds.x || a.bounds.y - b.bounds.y)
    .map((display) => ({
      ...display,
      name: display.label,
      width: Math.round(display.size.width * display.scaleFactor),
      height: Math.round(display.size.height * display.scaleFactor),
      isMain: display.id === screen.getPrimaryDisplay().id,
    }));

/** The window that holds the stage. It stays on the operator's screen, whatever happens to the screens. */
export class StageWindow implements AttachedScreens {
  private opened: BrowserWindow | undefined;
  private wasShown = false;
  private placedAt = '';
  private settling: NodeJS.Timeout | undefined;

  constructor(
    private readonly start: { windowed: boolean; kiosk: boolean },
    private readonly wantedScreen: () => string,
  ) {}

  list(): ScreenChoice[] {
    return this.window && !this.start.windowed ? describeScreens(attachedScreens(), this.wantedScreen()) : [];
  }

  follow(): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.place(), SETTLE_MS);
  }

  open(site: Site, owner: WindowOwner): LinkToStage {
    protocol.handle(STAGE_SCHEME, site);
    denyPermissions();
    const window = (this.opened = createWindow(this.display));
    const { webContents } = window;
    this.placedAt = JSON.stringify(this.display?.bounds);
    window.once('ready-to-show', () => this.show());
    webContents.once('did-finish-load', () => setTimeout(() => this.show(), SHOW_AFTER_LOAD_MS));
    window.on('close', (event) => {
      event.preventDefault();
      owner.askedToClose();
    });
    const load = (): void => void this.window?.webContents.loadURL(STAGE_URL).catch(() => undefined);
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
        ipcMain.on(IPC_CHANNEL, ({ sender }, data: unknown) => {
          const message = sender === webContents ? parseFromStage(data) : undefined;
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

  /** Timers still fire after Electron has destroyed it on the way out, and any use of it would then throw. */
  private get window(): BrowserWindow | undefined {
    return this.opened?.isDestroyed() ? undefined : this.opened;
  }

  private get display(): Display | undefined {
    if (this.start.windowed) return undefined;
    return chooseScreen(attachedScreens(), this.wantedScreen()) ?? screen.getPrimaryDisplay();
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
        this.window?.moveTop();
        this.window?.focus();
      }, REFOCUS_MS),
    );
    window.focus();
  }

  private stayOnScreen(window: BrowserWindow): void {
    const follow = (): void => this.follow();
    screen.on('display-added', follow).on('display-removed', follow).on('display-metrics-changed', follow);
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
  }
}
