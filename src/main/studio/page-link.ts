import type { WebSocket } from 'ws';
import { parseFromStudio, type Answer, type FromStudio, type ToStudio } from '../../core/studio/messages';
import { linkOver } from '../stage-link/loopback-server';
import { plainCause } from '../system/system-errors';
import { actOnCard } from './card-actions';
import type { Preview } from './preview';
import type { PreviewLog } from './preview-log';
import type { StudioCard } from './studio-card';
import type { WaysOut } from './ways-out';

interface Parts {
  studioCard: StudioCard;
  preview: Preview;
  previewLog: PreviewLog;
  waysOut: WaysOut;
  /** Each brings one page up to date. */
  pages: Set<() => void>;
}

const LOOK_MS = 100;

/** Keeps one page of the studio up to date, and does what it asks. */
export function servePage(
  socket: WebSocket,
  { studioCard, preview, previewLog, waysOut, pages }: Parts,
): void {
  const link = linkOver<ToStudio, FromStudio>(socket, parseFromStudio);
  const told = { card: {}, media: {}, live: '', line: 0 };
  let progress: { doing: string; share: number } | undefined;
  const refresh = (): void => {
    const [card, media, live, lines] = [
      studioCard.view,
      studioCard.media.files,
      preview.look(),
      previewLog.after(told.line),
    ];
    if (card !== told.card) link.send({ type: 'card', card });
    if (media !== told.media) link.send({ type: 'media', media });
    if (JSON.stringify(live) !== told.live) link.send({ type: 'live', live });
    if (lines.length) link.send({ type: 'log', lines });
    if (progress) link.send({ type: 'progress', progress });
    progress = undefined;
    Object.assign(told, { card, media, live: JSON.stringify(live), line: lines.at(-1)?.id ?? told.line });
  };
  const answer = (id: number, work: Promise<Answer>): void =>
    void work
      .catch((thrown: unknown) => ({ refusal: plainCause(thrown) }))
      .then((given) => link.send({ type: 'answer', id, answer: given }));
  const timer = setInterval(refresh, LOOK_MS);
  pages.add(refresh);
  socket.on('close', () => pages.delete(refresh) && clearInterval(timer));
  link.listen((message) => {
    if ('preview' in message) preview.act(message.preview);
    else if ('card' in message) answer(message.id, actOnCard(message.card, studioCard));
    else
      answer(
        message.id,
        waysOut.act(message.out, (doing, share) => (progress = { doing, share })),
      );
    refresh();
  });
  refresh();
}
