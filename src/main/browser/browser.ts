import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import type { Readable, Writable } from 'node:stream';
import { FULL_SCREEN_HASH } from '../../core/stage/messages';
import { isBareX11 } from '../display/screens';
import type { Settings } from '../settings/settings-table';
import {
  chromiumFlags,
  GTK_SETTINGS,
  NO_OTHER_MACHINE,
  platformFlags,
  sandboxFlags,
} from '../stage-link/chromium-flags';
import { keepLastWords } from '../supervision/last-words';
import { coverScreen } from './cover-screen';
import { PIPE_FLAG, screenshotBy, speakTo, type Ask } from './devtools';
import { findBrowser } from './find-browser';
import { endHeavyPagesOf, restartSoundServiceOf } from './processes';
import { makeProfile } from './profile';

const END_PATIENCE_MS = 1500;

const QUIET_FLAGS = [
  '--no-first-run',
  '--no-default-browser-check',
  '--noerrdialogs',
  '--disable-component-update',
  '--disable-sync',
  '--password-store=basic',
  // Hides the bar that warns of unusual flags.
  '--test-type',
  // The dark theme is only there so that a new window does not flash. Pages are to see a light one.
  '--blink-settings=preferredColorScheme=1',
];

const NO_WAY_OUT = ['--no-proxy-server', `--host-resolver-rules=${NO_OTHER_MACHINE}`];

/** A new browser window can be white for a frame. With no window manager it stays a dot until the page enlarges it. */
const FULL_SCREEN_FLAGS = ['--kiosk', '--window-position=0,0', '--window-size=1,1'];

let runningProfile: string | undefined;
let askRunning: Ask | undefined;

export async function screenshot(): Promise<Uint8Array> {
  if (!askRunning)
    throw new Error('That needs a browser that the player has started since mqtt.url was set.');
  return screenshotBy(askRunning);
}

export function restartSoundService(): void {
  if (runningProfile) void restartSoundServiceOf(runningProfile);
}

export async function endHeavyPages(): Promise<void> {
  if (runningProfile) await endHeavyPagesOf(runningProfile);
}

/** Shows `url` until the browser ends or `signal` ends it. Gives what it said last, and whether it was closed. */
export async function runBrowser(
  url: string,
  settings: Settings,
  { windowed, dataDir }: { windowed: boolean; dataDir: string },
  { signal, pageLoaded }: { signal: AbortSignal; pageLoaded: Promise<void> },
): Promise<{ cause: string; wasClosed: boolean }> {
  const browser = await findBrowser(settings['browser.path']);
  if (!browser) throw new Error('no Chromium, Chrome or Edge was found; install one, or set browser.path');
  const profile = (runningProfile = await makeProfile(url, dataDir));
  const flags = [...chromiumFlags(settings['browser.flags'])].map(
    ([name, value]) => `--${name}${value && `=${value}`}`,
  );
  const placement = windowed ? ['--window-size=960,540'] : FULL_SCREEN_FLAGS;
  const needsCovering = !windowed && isBareX11();
  const needsPipe = needsCovering || settings['mqtt.url'] !== '';
  const args = [
    ...sandboxFlags(),
    ...platformFlags(settings['browser.flags']),
    ...QUIET_FLAGS,
    ...(settings['network.lan'] ? [] : NO_WAY_OUT),
    ...placement,
    ...(needsPipe ? [PIPE_FLAG] : []),
    ...flags,
    `--user-data-dir=${profile}`,
    `--app=${url}${windowed ? '' : FULL_SCREEN_HASH}`,
  ];
  const child = spawn(browser, args, {
    env: { ...process.env, ...GTK_SETTINGS },
    stdio: ['ignore', 'ignore', 'pipe', ...(needsPipe ? (['pipe', 'pipe'] as const) : [])],
  });
  const [, , errors, commands, answers] = child.stdio as [null, null, Readable, Writable, Readable];
  const ask = (askRunning = needsPipe ? speakTo(commands, answers) : undefined);
  // A browser that will not be told keeps a black line at two edges.
  if (ask && needsCovering) pageLoaded.then(() => coverScreen(ask)).catch(() => undefined);
  const lastWords = keepLastWords(errors);
  const end = (): void => {
    child.kill();
    setTimeout(() => child.kill('SIGKILL'), END_PATIENCE_MS).unref();
  };
  signal.addEventListener('abort', end);
  if (signal.aborted) end();
  try {
    await once(child, 'exit');
    return {
      cause: lastWords(true) ?? 'it ended at once',
      wasClosed: child.exitCode === 0 && !signal.aborted,
    };
  } finally {
    askRunning = undefined;
    for (const stream of child.stdio) stream?.destroy();
    await rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  }
}
