import { mkdirSync, accessSync, constants, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, powerSaveBlocker } from 'electron';
import ElectronStore from 'electron-store';
import { causeOf } from '../../core/problem';
import { PLAY_OPTIONS_FLAG, STARTED_MARK, type Handover } from '../player/handover';
import { startPlayer } from '../player/start-player';
import { chromiumFlags, DARK_THEME } from '../stage-link/chromium-flags';
import { stageSite } from '../stage-link/stage-site';
import { defaultDataDir } from '../store/data-folder';
import { SettingsStore } from '../store/settings-store';
import { isProcessAlive } from '../system-errors';
import { registerStageScheme, openStageWindow } from './stage-window';

const PARENT_CHECK_MS = 1000;
const STOP_PATIENCE_MS = 5000;

/** From `vitrine play`. A packaged player that is started by itself watches for sticks. */
function readHandover(): Handover {
  const json = process.argv.find((argument) => argument.startsWith(PLAY_OPTIONS_FLAG));
  if (json) return JSON.parse(json.slice(PLAY_OPTIONS_FLAG.length)) as Handover;
  return { dataDir: defaultDataDir(), windowed: false, overrides: {} };
}

/** Chromium needs somewhere to write, even when the data folder will not do. */
function profileFolder(dataDir: string): string {
  const folder = join(dataDir, 'electron');
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return mkdtempSync(join(tmpdir(), 'vitrine-'));
  }
}

/** Chromium starts it again when it is next needed. */
function restartSoundService(): void {
  for (const { pid, serviceName } of app.isReady() ? app.getAppMetrics() : [])
    if (serviceName === 'audio.mojom.AudioService') process.kill(pid, 'SIGKILL');
}

async function main(): Promise<void> {
  const options = readHandover();
  const store = new SettingsStore(
    options.dataDir,
    (name, storeOptions) => new ElectronStore({ ...storeOptions, name }),
    options.overrides,
  );
  app.setPath('userData', profileFolder(options.dataDir));
  for (const [name, value] of chromiumFlags(store.current['browser.flags']))
    app.commandLine.appendSwitch(name, value);
  Object.assign(process.env, DARK_THEME);
  registerStageScheme();

  const running = await startPlayer(options, store, { quit: () => app.quit(), restartSoundService });
  const { player, log } = running;
  // Ctrl+C in a terminal asks twice: directly, and through the command.
  app.on('before-quit', (event) => event.preventDefault());
  app.once('before-quit', () => {
    setTimeout(() => app.exit(), STOP_PATIENCE_MS);
    void running.stop().finally(() => app.exit());
  });

  const { parentPid } = options;
  if (parentPid) setInterval(() => isProcessAlive(parentPid) || app.quit(), PARENT_CHECK_MS);

  await app.whenReady();
  powerSaveBlocker.start('prevent-display-sleep');
  log({ type: 'status', text: `${STARTED_MARK} ${process.versions.electron}. Press Ctrl+Q to quit.` });
  const site = stageSite((id, range) => player.openMedia(id, range));
  player.attach(openStageWindow(site, options.windowed, log));
}

main().catch((thrown: unknown) => {
  process.stderr.write(`${causeOf(thrown)}\n`);
  app.exit(1);
});
