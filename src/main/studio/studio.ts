import { SILENCE_ID } from '../../core/stage/messages';
import {
  parseFromStudio,
  STUDIO_DOOR,
  thumbnailId,
  type FromStudio,
  type ToStudio,
} from '../../core/studio/messages';
import type { Body } from '../media/converter';
import type { MediaEngine } from '../media/media-engine';
import { linkOver, serveOnLoopback, type Door } from '../stage-link/loopback-server';
import { stageSite } from '../stage-link/stage-site';
import { plainCause } from '../system-errors';
import { watchCard } from './card-watch';
import { Journal } from './journal';
import { Preview } from './preview';
import { Thumbnails } from './thumbnails';
import { Workbench } from './workbench';

const LOOK_MS = 100;

/** Serves the studio for the card in `root`. Its address holds the token that every request needs. */
export async function startStudio(
  root: string,
  { dataDir, engine, port }: { dataDir: string; engine: MediaEngine; port: number },
): Promise<{ url: string; close(): Promise<void> }> {
  const journal = new Journal();
  const preview = new Preview(dataDir, engine, (event) => journal.add(event));
  const pages = new Set<() => void>();
  const bench = new Workbench(root, engine, preview, () => pages.forEach((refresh) => refresh()));
  const thumbnails = new Thumbnails(bench.library, engine);
  const complain = (what: string) => (thrown: unknown) =>
    journal.add({ type: 'status', text: `${what}: ${plainCause(thrown)}.` });

  async function openMedia(id: string, range: string | null): Promise<Body | undefined> {
    if (id === SILENCE_ID) return { mime: 'audio/mp4', bytes: await engine.silence() };
    if (!id.startsWith(thumbnailId(''))) return bench.library.open(id, range);
    const file = Buffer.from(id.slice(thumbnailId('').length), 'hex').toString();
    return preview.card?.show?.uses.has(file) ? thumbnails.of(file) : undefined;
  }

  const door: Door = (socket) => {
    const link = linkOver<ToStudio, FromStudio>(socket, parseFromStudio);
    const told = { card: {}, live: '', line: 0 };
    const refresh = (): void => {
      const [card, live, lines] = [bench.view, preview.look(), journal.after(told.line)];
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
        void bench
          .act(message.card)
          .catch(plainCause)
          .then((refusal) => link.send({ type: 'answer', refusal }));
      refresh();
    });
    refresh();
  };

  const server = await serveOnLoopback(
    stageSite(openMedia, 'studio'),
    (link, closed) => preview.stage.attach(link, closed),
    {
      wantedPort: port,
      otherDoors: { [STUDIO_DOOR]: door },
    },
  ).catch((thrown: unknown) => {
    throw new Error(
      `port ${port} cannot be used: ${plainCause(thrown)}. Choose another, or leave --port out.`,
    );
  });
  const stopWatching = await watchCard(
    root,
    (hasNewMedia) => void bench.reload(hasNewMedia).catch(complain('The card cannot be loaded')),
    complain('Part of the card cannot be watched'),
  );
  await bench.reload();
  return {
    url: server.url,
    async close() {
      server.close();
      preview.stop();
      bench.library.close();
      await stopWatching();
    },
  };
}
