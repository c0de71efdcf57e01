import { mkdirSync, accessSync, constants, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, powerSaveBlocker } from 'electron';
import ElectronStore from 'electron-store';
import { waysOut } from '../operator/ways-out';
import { startPlayer } from '../player/start-player';
import { chromiumFlags, DARK_THEME } from '../stage-link/chromium-flags';
import { stageSite } from '../stage-link/stage-site';
import { profileFolder } from '../store/data-folder';
import { SettingsStore } from '../store/settings-store';
import { readHandover } from '../supervision/handover';
import { Supervised } from '../supervision/supervised';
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
  const handover = readHandover();
  if (!handover) throw new Error('start Vitrine with "vitrine play"');
  const store = new SettingsStore(
    handover.dataDir,
    (name, storeOptions) => new ElectronStore({ ...storeOptions, name }),
    handover.overrides,
  );
  app.setPath('userData', writableProfile(handover.dataDir));
  if (handover.safeMode) app.disableHardwareAcceleration();
  const flags = `${NO_NETWORK_PROCESS} ${handover.safeMode ? '' : store.current['browser.flags']}`;
  for (const [name, value] of chromiumFlags(flags)) app.commandLine.appendSwitch(name, value);
  Object.assign(process.env, DARK_THEME);
  registerStageScheme();
  app.on('before-quit', (event) => {
    event.preventDefault();
    life.end();
  });

  const window = new StageWindow(handover, () => store.current['display.screen']);
  const running = await startPlayer(handover, store, { life, restartSoundService, screens: window });
  const { player, log, operator } = running;
  await app.whenReady();
  powerSaveBlocker.start('prevent-display-sleep');
  log({
    type: 'status',
    text: `Started in Electron ${process.versions.electron}. ${waysOut(handover, store.current)}`,
  });
  const link = window.open(
    stageSite((id, range) => player.openMedia(id, range)),
    {
      lost: (cause) => player.stage.lost(cause),
      askedToClose: () => (handover.windowed ? life.end('quit') : operator.triedToLeave()),
    },
  );
  player.attach(link, (trouble) => window.restart(trouble));
}

const life = new Supervised((code) => app.exit(code));
main(life).catch((thrown: unknown) => life.fail(thrown));
