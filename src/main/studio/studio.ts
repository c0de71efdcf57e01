import { basename, dirname, join } from 'node:path';
import { findScreens } from '../../core/load/card-folder';
import { parseFromStage } from '../../core/stage/messages';
import { hostOfScreen, STUDIO_ROUTE, thumbnailId } from '../../core/studio/messages';
import { DiskVolume } from '../drives/disk-volume';
import type { MediaEngine } from '../media/media-engine';
import { MediaLibrary } from '../media/media-library';
import { cardFolderOf } from '../media/open-card';
import type { PageServer } from '../pages/page-server';
import { linkOver, serveOnLoopback, type SocketRoute } from '../stage-link/loopback-server';
import { stageSite, type Site } from '../stage-link/stage-site';
import type { Body, MediaWish } from '../system/body';
import { plainCause } from '../system/system-errors';
import { watchCard } from './card-watch';
import { OtherPreviews } from './other-previews';
import { servePage } from './page-link';
import { Preview } from './preview';
import { PreviewLog } from './preview-log';
import { StudioCard } from './studio-card';
import { Thumbnails } from './thumbnails';
import { takeUpload } from './uploads';
import { WaysOut } from './ways-out';

/** An edit may name every row of a large table. */
const LONGEST_MESSAGE = 16 * 1024 * 1024;

/** Of a card for several screens, one is open to be changed: by default the first. */
async function chooseFolder(
  stick: string,
  wanted: number | undefined,
): Promise<{ folder: string; number: number; numbers: number[] }> {
  const top = await cardFolderOf(stick);
  const screens = await findScreens(new DiskVolume(stick), top);
  const numbers = [...screens.keys()];
  const number = wanted ?? numbers[0] ?? 0;
  if (number && !screens.has(number))
    throw new Error(`this card has no folder screen${number}. Leave --screen out, or name another.`);
  return { folder: screens.get(number) ?? top, number, numbers };
}

/** Serves the studio for the card on `stick`. Its address holds the token that every request needs. */
export async function startStudio(
  stick: string,
  {
    dataDir,
    engine,
    port,
    screen,
  }: { dataDir: string; engine: MediaEngine; port: number; screen?: number | undefined },
): Promise<{ url: string; close(): Promise<void> }> {
  const { folder, number, numbers } = await chooseFolder(stick, screen);
  const root = join(stick, folder);
  const previewLog = new PreviewLog();
  const volume = new DiskVolume(root);
  // It serves every load of the card, so that a save does not have each video probed again.
  const library = new MediaLibrary(volume, engine);
  const preview = new Preview(dataDir, engine, library, (event) => previewLog.add(event), number);
  const others = new OtherPreviews(
    stick,
    numbers.filter((one) => one !== number),
    preview,
    engine,
    (event) => previewLog.add(event),
  );
  const pages = new Set<() => void>();
  const studioCard = new StudioCard(basename(root), volume, library, engine, preview, () =>
    pages.forEach((refresh) => refresh()),
  );
  studioCard.view.screens = numbers.map((one) => ({ number: one, isOpen: one === number }));
  const thumbnails = new Thumbnails(library, engine);
  const complain = (what: string) => (thrown: unknown) =>
    previewLog.add({ type: 'status', text: `${what}: ${plainCause(thrown)}.` });

  async function openMedia(id: string, wish: MediaWish): Promise<Body | undefined> {
    if (!id.startsWith(thumbnailId(''))) return preview.screen.openMedia(id, wish);
    const file = Buffer.from(id.slice(thumbnailId('').length), 'hex').toString();
    const isKnown =
      preview.card?.show?.uses.has(file) || studioCard.media.files.some((one) => one.file === file);
    return isKnown ? thumbnails.of(file) : undefined;
  }

  let pageServer: Promise<PageServer> | undefined;
  const openPageServer = (): Promise<PageServer> =>
    (pageServer ??= import('../pages/page-server').then((module) => new module.PageServer()));

  const waysOut = new WaysOut(
    number ? join(stick, dirname(folder)) : root,
    dataDir,
    engine.settings()['drives.watch'],
    (text) => previewLog.add({ type: 'status', text }),
  );
  const route: SocketRoute = (socket) =>
    servePage(socket, { studioCard, preview, previewLog, waysOut, pages });

  const ownSite = stageSite({ ...preview.screen.sourcesWith(openPageServer), openMedia }, 'studio');
  // Each other screen's stage has a folder of the site to itself.
  const site: Site = (request) => {
    const [, other, rest = ''] = /^[^/]*\/\/[^/]*\/screen(\d+)\/(.+)/.exec(request.url) ?? [];
    const sources = others.screens.get(Number(other))?.sourcesWith(openPageServer);
    return sources
      ? stageSite(sources, 'otherPreview')(new Request(`http://stage/${rest}`, request))
      : ownSite(request);
  };
  const otherLinks = [...others.screens].map(([other, { stage }]): [string, SocketRoute] => [
    `screen${other}/link`,
    (socket) => stage.attach(linkOver(socket, parseFromStage)),
  ]);

  const server = await serveOnLoopback(site, (link, closed) => preview.attach(link, closed), {
    wantedPort: port,
    longestMessage: LONGEST_MESSAGE,
    takePut: (request, response) => takeUpload(request, response, studioCard),
    otherHosts: [...others.screens.keys()].map(hostOfScreen),
    otherRoutes: { [STUDIO_ROUTE]: route, ...Object.fromEntries(otherLinks) },
  }).catch((thrown: unknown) => {
    throw new Error(
      `port ${port} cannot be used: ${plainCause(thrown)}. Choose another, or leave --port out.`,
    );
  });
  const stopWatching = await watchCard(
    number ? stick : root,
    (paths) =>
      void Promise.all([studioCard.reload(paths), others.reload()]).catch(
        complain('The card cannot be loaded'),
      ),
    complain('Part of the card cannot be watched'),
  );
  await studioCard.reload();
  return {
    url: server.url,
    async close() {
      server.close();
      (await pageServer)?.close();
      others.close();
      preview.stop();
      library.close();
      await stopWatching();
      await Promise.all([studioCard.close(), waysOut.act({ do: 'release-sticks' }, () => undefined)]);
    },
  };
}
