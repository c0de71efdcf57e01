import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { causeOf } from '../../core/problem';
import { FULL_SCREEN_HASH } from '../../core/stage/messages';
import { startPlayer, type PlayOptions } from '../../main/player/start-player';
import { chromiumFlags, DARK_THEME, sandboxFlags } from '../../main/stage-link/chromium-flags';
import { serveOnLoopback } from '../../main/stage-link/loopback-server';
import { stageSite } from '../../main/stage-link/stage-site';
import type { SettingsStore } from '../../main/store/settings-store';
import type { Settings } from '../../main/store/settings-table';
import { findBrowser } from './find-browser';
import { keepLastWords } from './last-words';
import { onStopSignal } from './signals';

const QUIET_FLAGS = [
  '--no-first-run',
  '--no-default-browser-check',
  '--noerrdialogs',
  '--disable-component-update',
  '--disable-sync',
  '--password-store=basic',
  // Hides the bar that warns of unusual flags.
  '--test-type',
  '--force-dark-mode',
  // Without it the page is not told the names of sound devices.
  '--use-fake-ui-for-media-stream',
  // The stage needs nothing beyond this machine, so the browser is given no way there.
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Shows `url` until the browser ends or `signal` ends it. Gives what it said last. */
async function runBrowser(
  url: string,
  settings: Settings,
  windowed: boolean,
  signal: AbortSignal,
): Promise<string> {
  const browser = await findBrowser(settings['browser.path']);
  if (!browser) return 'no Chromium, Chrome or Edge was found; install one, or set browser.path';
  const profile = await mkdtemp(join(tmpdir(), 'vitrine-browser-'));
  const flags = [...chromiumFlags(settings['browser.flags'])].map(
    ([name, value]) => `--${name}${value && `=${value}`}`,
  );
  const placement = windowed ? ['--window-size=960,540'] : ['--kiosk', '--window-position=0,0'];
  const args = [
    ...sandboxFlags(),
    ...QUIET_FLAGS,
    ...placement,
    ...flags,
    `--user-data-dir=${profile}`,
    `--app=${url}${windowed ? '' : FULL_SCREEN_HASH}`,
  ];
  const child = spawn(browser, args, {
    env: { ...process.env, ...DARK_THEME },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const lastWords = keepLastWords(child.stderr);
  signal.addEventListener('abort', () => child.kill());
  if (signal.aborted) child.kill();
  try {
    await once(child, 'exit');
    return lastWords() ?? 'it ended at once';
  } finally {
    child.stderr.destroy();
    await rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  }
}

/** Runs the player in this process, with its stage in a browser, until it is told to stop. */
export async function playInBrowser(
  options: PlayOptions,
  store: SettingsStore,
  hasDisplay: boolean,
): Promise<void> {
  const stopping = new AbortController();
  const stopped = once(stopping.signal, 'abort');
  const stopListening = onStopSignal(() => stopping.abort());
  const running = await startPlayer(options, store, { quit: () => stopping.abort() });
  const { player, log } = running;
  const stage = { hasConnected: false };
  const server = await serveOnLoopback(
    stageSite((id, range) => player.openMedia(id, range)),
    (link) => {
      stage.hasConnected = true;
      player.attach(link);
    },
  );

  let obstacle = 'There is no display';
  if (hasDisplay) {
    log({ type: 'status', text: 'Starting in a browser. Press Ctrl+Q to quit.' });
    const cause = await runBrowser(server.url, store.current, options.windowed, stopping.signal).catch(
      causeOf,
    );
    obstacle = `A browser could not be started (${cause})`;
    if (stage.hasConnected) stopping.abort();
  }
  // Printed, not logged: the address holds this run's secret.
  if (!stopping.signal.aborted)
    console.log(`${obstacle}. To see the player, open this in a browser on this machine:\n${server.url}`);
  await stopped;
  stopListening();
  server.close();
  await running.stop();
}
