import { BrowserWindow, ipcMain, Menu, protocol, screen, session } from 'electron';
import type { Log } from '../../core/events';
import { IPC_CHANNEL, parseFromStage, type LinkToStage } from '../../core/stage/messages';
import { appFile } from '../app-files';
import type { Site } from '../stage-link/stage-site';

const SCHEME = 'vitrine';
const STAGE_URL = `${SCHEME}://stage/`;
const WINDOWED_SIZE = { width: 960, height: 540 };
const RELOAD_MS = 500;
const SOUND_OUTPUT_PERMISSIONS = ['media', 'speaker-selection'];

/** Has to be called before Electron is ready. */
export function registerStageScheme(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
  Menu.setApplicationMenu(null);
}

function createWindow(windowed: boolean): BrowserWindow {
  // With no window manager, kiosk mode alone leaves a small window, and Chromium takes a pixel off each
  // side of one that is exactly the screen's size. The stage ignores the row that is added here.
  const { bounds } = screen.getPrimaryDisplay();
  const fullScreen = { ...bounds, height: bounds.height + 1, frame: false };
  const placement = windowed ? WINDOWED_SIZE : fullScreen;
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
    },
  });
}

export function openStageWindow(site: Site, windowed: boolean, log: Log): LinkToStage {
  protocol.handle(SCHEME, site);
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  // Chromium names sound outputs only to a page that passes this check. Recording needs a request, and that is denied.
  session.defaultSession.setPermissionCheckHandler((_contents, permission: string) =>
    SOUND_OUTPUT_PERMISSIONS.includes(permission),
  );

  const window = createWindow(windowed);
  const { webContents } = window;
  window.once('ready-to-show', () => {
    // Not sooner: kiosk mode shows the window.
    window.setKiosk(!windowed);
    window.show();
  });
  const load = (): void => void webContents.loadURL(STAGE_URL).catch(() => undefined);
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.on('render-process-gone', (_event, { reason }) => {
    log({ type: 'status', text: `The stage stopped (${reason}), and is started again.` });
    setTimeout(load, RELOAD_MS);
  });
  load();

  return {
    send(message) {
      if (!webContents.isDestroyed()) webContents.send(IPC_CHANNEL, message);
    },
    listen(receive) {
      ipcMain.on(IPC_CHANNEL, ({ sender }, data: unknown) => {
        const message = sender === webContents ? parseFromStage(data) : undefined;
        if (message) receive(message);
      });
    },
  };
}
