import { accessSync, constants, mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, powerSaveBlocker } from 'electron';
import ElectronStore from 'electron-store';
import { startPlayer } from '../app/start-player';
import { waysOut } from '../operator/ways-out';
import { SettingsStore } from '../settings/settings-store';
import { chromiumFlags, DARK_THEME } from '../stage-link/chromium-flags';
import { stageSite } from '../stage-link/stage-site';
import { profileFolder } from '../store/data-folder';
import { readLaunchOptions } from '../supervision/launch-options';
import { Supervised } from '../supervision/supervised';
import { Graphics } from './graphics';
import { restartSoundService } from './services';
import { registerStageScheme, StageWindow } from './stage-window';

/** The stage reaches no network, so a process for that would only take memory. */
const NO_NETWORK_PROCESS = '--enable-features=NetworkServiceInProcess,NetworkServiceInProcess2';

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
  const flags = `${NO_NETWORK_PROCESS} ${options.safeMode ? '' : store.current['browser.flags']}`;
  for (const [name, value] of chromiumFlags(flags)) app.commandLine.appendSwitch(name, value);
  Object.assign(process.env, DARK_THEME);
  registerStageScheme();
  app.on('before-quit', (event) => {
    event.preventDefault();
    life.end();
  });

  const window = new StageWindow(options, () => store.current['display.screen']);
  const running = await startPlayer(options, store, { life, restartSoundService, window });
  const { screen, log, operator } = running;
  graphics.watch(log, () => life.end('restart'));
  await app.whenReady();
  powerSaveBlocker.start('prevent-display-sleep');
  log({
    type: 'status',
    text: `Started in Electron ${process.versions.electron}. ${waysOut(options, store.current)}`,
  });
  const link = window.open(
    stageSite((id, wish) => screen.openMedia(id, wish)),
    {
      lost: (cause) => screen.stage.lost(cause),
      askedToClose: () => (options.windowed ? life.end('quit') : operator.triedToLeave()),
    },
  );
  screen.stage.attach(link, (trouble) => window.restart(trouble));
}

const life = new Supervised((code) => app.exit(code));
main(life).catch((thrown: unknown) => life.fail(thrown));
