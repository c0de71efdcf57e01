import { accessSync, constants, mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, Menu, powerSaveBlocker, session } from 'electron';
import ElectronStore from 'electron-store';
import { startPlayer } from '../app/start-player';
import { waysOut } from '../operator/ways-out';
import type { PageHost } from '../pages/card-pages';
import { SettingsStore } from '../settings/settings-store';
import { chromiumFlags, GTK_SETTINGS, LAN_CHANGED, NO_OTHER_MACHINE } from '../stage-link/chromium-flags';
import { stageSite, withoutNeedlessNoStore } from '../stage-link/stage-site';
import { profileFolder } from '../store/data-folder';
import { readLaunchOptions } from '../supervision/launch-options';
import { Supervised } from '../supervision/supervised';
import { Graphics } from './graphics';
import type { PageGuests } from './page-guests';
import { registerSchemes } from './schemes';
import { restartSoundService } from './services';
import { StageWindows } from './stage-windows';

/** The stage reaches no network and few cards have pages, so a process for that would mostly just take memory. */
const NO_NETWORK_PROCESS = '--enable-features=NetworkServiceInProcess,NetworkServiceInProcess2';
/** Listing the sound devices lists the cameras too. On Windows that loads their drivers, which are better kept apart. */
const NO_CAMERA_PROCESS =
  process.platform === 'linux' ? '--enable-features=RunVideoCaptureServiceInBrowserProcess' : '';

/** Chromium needs somewhere to write, even when the data folder will not do. */
function writableProfile(dataDir: string): string {
  const folder = profileFolder(dataDir);
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return mkdtempSync(join(tmpdir(), 'vitrine-'));
  }
}

async function main(life: Supervised): Promise<void> {
  const options = readLaunchOptions();
  if (!options) throw new Error('start Vitrine with "vitrine play"');
  const store = new SettingsStore(
    options.dataDir,
    (name, storeOptions) => new ElectronStore({ ...storeOptions, name }),
    options.overrides,
  );
  app.setPath('userData', writableProfile(options.dataDir));
  const graphics = new Graphics(app.getPath('userData'), options.safeMode !== undefined);
  const flags = `${NO_NETWORK_PROCESS} ${NO_CAMERA_PROCESS} ${options.safeMode ? '' : store.current['browser.flags']}`;
  for (const [name, value] of chromiumFlags(flags)) app.commandLine.appendSwitch(name, value);
  Object.assign(process.env, GTK_SETTINGS);
  const reachesLan = store.current['network.lan'];
  if (!reachesLan) app.commandLine.appendSwitch('host-resolver-rules', NO_OTHER_MACHINE);
  registerSchemes();
  Menu.setApplicationMenu(null);
  app.on('before-quit', (event) => {
    event.preventDefault();
    life.end();
  });

  const window = new StageWindows(options, () => store.current);
  const running = await startPlayer(options, store, {
    ...{ life, restartSoundService, window },
    screenshot: () => window.screenshot(),
    systemProxy: (address) => app.whenReady().then(() => session.defaultSession.resolveProxy(address)),
  });
  const { screen, log, operator } = running;
  graphics.watch(log, () => life.end('restart'));
  await app.whenReady();
  powerSaveBlocker.start('prevent-display-sleep');
  log({
    type: 'status',
    text: `Started in Electron ${process.versions.electron}. ${waysOut(options, store.current)}`,
  });
  let guests: PageGuests | undefined;
  const pageHost = async (): Promise<PageHost> => {
    if (store.current['network.lan'] !== reachesLan) {
      log({ type: 'status', text: LAN_CHANGED });
      life.end('restart');
      return new Promise(() => undefined);
    }
    const { PageGuests } = await import('./page-guests');
    return (guests ??= new PageGuests(() => operator.quitKeyPressed()));
  };
  window.begin(screen, {
    siteOf: (one) => withoutNeedlessNoStore(stageSite(one.sourcesWith(pageHost))),
    admitsPage: (preferences) => guests?.admit(preferences) ?? false,
    askedToClose: () => (options.windowed ? life.end('quit') : operator.triedToLeave()),
  });
}

const life = new Supervised((code) => app.exit(code));
main(life).catch((thrown: unknown) => life.fail(thrown));
