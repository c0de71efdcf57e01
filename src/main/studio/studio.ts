import { basename } from 'node:path';
import {
  parseFromStudio,
  STUDIO_ROUTE,
  thumbnailId,
  type FromStudio,
  type ToStudio,
} from '../../core/studio/messages';
import { DiskVolume } from '../drives/disk-volume';
import type { MediaEngine } from '../media/media-engine';
import { MediaLibrary } from '../media/media-library';
import type { PageServer } from '../pages/page-server';
import { linkOver, serveOnLoopback, type SocketRoute } from '../stage-link/loopback-server';
import { stageSite } from '../stage-link/stage-site';
import type { Body, MediaWish } from '../system/body';
import { plainCause } from '../system/system-errors';
import { watchCard } from './card-watch';
import { Preview } from './preview';
import { PreviewLog } from './preview-log';
import { StudioCard } from './studio-card';
import { Thumbnails } from './thumbnails';

const LOOK_MS = 100;

/** Serves the studio for the card in `root`. Its address holds the token that every request needs. */
export async function startStudio(
  root: string,
  { dataDir, engine, port }: { dataDir: string; engine: MediaEngine; port: number },
): Promise<{ url: string; close(): Promise<void> }> {
  const previewLog = new PreviewLog();
  const volume = new DiskVolume(root);
  // It serves every load of the card, so that a save does not have each video probed again.
  const library = new MediaLibrary(volume, engine);
  const preview = new Preview(dataDir, engine, library, (event) => previewLog.add(event));
  const pages = new Set<() => void>();
  const studioCard = new StudioCard(basename(root), volume, library, engine, preview, () =>
    pages.forEach((refresh) => refresh()),
  );
  const thumbnails = new Thumbnails(library, engine);
  const complain = (what: string) => (thrown: unknown) =>
    previewLog.add({ type: 'status', text: `${what}: ${plainCause(thrown)}.` });

  async function openMedia(id: string, wish: MediaWish): Promise<Body | undefined> {
    if (!id.startsWith(thumbnailId(''))) return preview.screen.openMedia(id, wish);
    const file = Buffer.from(id.slice(thumbnailId('').length), 'hex').toString();
    return preview.card?.show?.uses.has(file) ? thumbnails.of(file) : undefined;
  }

  let pageServer: Promise<PageServer> | undefined;
  const openPageServer = (): Promise<PageServer> =>
    (pageServer ??= import('../pages/page-server').then((module) => new module.PageServer()));

  const route: SocketRoute = (socket) => {
    const link = linkOver<ToStudio, FromStudio>(socket, parseFromStudio);
    const told = { card: {}, live: '', line: 0 };
    const refresh = (): void => {
      const [card, live, lines] = [studioCard.view, preview.look(), previewLog.after(told.line)];
      if (card !== told.card) link.send({ type: 'card', card });
      if (JSON.stringify(live) !== told.live) link.send({ type: 'live', live });
      if (lines.length) link.send({ type: 'log', lines });
      Object.assign(told, { card, live: JSON.stringify(live), line: lines.at(-1)?.id ?? told.line });
    };
    const timer = setInterval(refresh, LOOK_MS);
    pages.add(refresh);
    socket.on('close', () => pages.delete(refresh) && clearInterval(timer));
    link.listen((message) => {
      if ('preview' in message) preview.act(message.preview);
      else
        void studioCard
          .act(message.card)
          .catch(plainCause)
          .then((refusal) => link.send({ type: 'answer', refusal }));
      refresh();
    });
    refresh();
  };

  const server = await serveOnLoopback(
    stageSite({ ...preview.screen.sourcesWith(openPageServer), openMedia }, 'studio'),
    (link, closed) => preview.attach(link, closed),
    {
      wantedPort: port,
      otherRoutes: { [STUDIO_ROUTE]: route },
    },
  ).catch((thrown: unknown) => {
    throw new Error(
      `port ${port} cannot be used: ${plainCause(thrown)}. Choose another, or leave --port out.`,
    );
  });
  const stopWatching = await watchCard(
    root,
    (hasNewMedia) => void studioCard.reload(hasNewMedia).catch(complain('The card cannot be loaded')),
    complain('Part of the card cannot be watched'),
  );
  await studioCard.reload();
  return {
    url: server.url,
    async close() {
      server.close();
      (await pageServer)?.close();
      preview.stop();
      library.close();
      await stopWatching();
    },
  };
}
