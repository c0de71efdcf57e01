import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '../../core/problem';
import { startPlayer } from '../app/start-player';
import { waitForDisplay } from '../display/display-server';
import { hasDisplay } from '../display/screens';
import { waysOut } from '../operator/ways-out';
import type { PageHost } from '../pages/card-pages';
import { openSettings } from '../settings/open-settings';
import { LAN_CHANGED } from '../stage-link/chromium-flags';
import { serveOnLoopback } from '../stage-link/loopback-server';
import { stageSite } from '../stage-link/stage-site';
import { readLaunchOptions, tellSupervisor } from '../supervision/launch-options';
import { Supervised } from '../supervision/supervised';
import { keepSuccess } from '../system/keep-success';
import { endHeavyPages, restartSoundService, runBrowser, screenshot } from './browser';
import { readPageKey } from './profile';

/** A page that has gone may be the first sign of a browser that is being closed. */
const CLOSING_MS = 1500;
const WEIGH_EVERY_MS = 1000;

/** The player in plain Node, with its stage in a browser. */
async function main(life: Supervised): Promise<void> {
  const options = readLaunchOptions();
  if (!options) throw new Error('start Vitrine with "vitrine play"');
  const store = openSettings(options.dataDir, options.overrides);
  const { screen, log } = await startPlayer(options, store, { life, restartSoundService, screenshot });
  /** The one that the player has started. */
  let browser:
    | {
        ending: AbortController;
        pages: number;
        reachesLan: boolean;
        loaded(): void;
        ended?: Promise<unknown>;
      }
    | undefined;
  const state = { hasConnected: false, hasEverConnected: false };
  const stopping = new AbortController();
  const openPageServer = keepSuccess(async (): Promise<PageHost> => {
    const { PageServer } = await import('../pages/page-server');
    setInterval(() => void endHeavyPages(), WEIGH_EVERY_MS).unref();
    return new PageServer(await readPageKey(options.dataDir));
  });
  const pageHost = (): Promise<PageHost> => {
    if (!browser || browser.reachesLan === store.current['network.lan']) return openPageServer();
    log({ type: 'status', text: LAN_CHANGED });
    browser.ending.abort();
    return new Promise(() => undefined);
  };
  const server = await serveOnLoopback(stageSite(screen.sourcesWith(pageHost)), (link, closed) => {
    const own = browser;
    state.hasConnected = state.hasEverConnected = true;
    screen.stage.attach(link, own && (() => own.ending.abort()));
    if (!own) return;
    own.pages++;
    own.loaded();
    void closed.then(() => sleep(CLOSING_MS)).then(() => --own.pages || own.ending.abort());
  });
  const { windUp } = life;
  life.windUp = async () => {
    stopping.abort();
    browser?.ending.abort();
    await Promise.all([browser?.ended, windUp()]);
  };

  let obstacle = 'There is no display';
  if (hasDisplay())
    log({ type: 'status', text: `Starting in a browser. ${waysOut(options, store.current)}` });
  while (hasDisplay()) {
    const settings = { ...store.current, ...(options.safeMode && { 'browser.flags': '' }) };
    const ending = new AbortController();
    let loaded = (): void => undefined;
    const pageLoaded = new Promise<void>((resolve) => (loaded = resolve));
    const ended = runBrowser(server.url, settings, options, {
      signal: ending.signal,
      pageLoaded,
    }).catch((thrown: unknown) => ({
      cause: causeOf(thrown),
      wasClosed: false,
    }));
    browser = { ending, ended, loaded, pages: 0, reachesLan: settings['network.lan'] };
    const { cause, wasClosed } = await ended;
    browser = undefined;
    if (stopping.signal.aborted) return;
    obstacle = `A browser could not be started (${cause})`;
    const wasAway =
      state.hasEverConnected &&
      (await waitForDisplay(stopping.signal, (text) => log({ type: 'status', text })));
    if (stopping.signal.aborted as boolean) return;
    if (!state.hasConnected && !wasAway) break;
    if (wasClosed && !wasAway && !options.kiosk) {
      life.end('quit');
      return;
    }
    state.hasConnected = false;
    screen.stage.lost('the browser or its page ended');
  }
  if (options.kiosk) throw new Error(obstacle);
  // Printed, not logged: the address holds this run's secret.
  console.log(`${obstacle}. To see the player, open this in a browser on this machine:\n${server.url}`);
  tellSupervisor('up');
}

const life = new Supervised((code) => process.exit(code));
main(life).catch((thrown: unknown) => life.fail(thrown));
