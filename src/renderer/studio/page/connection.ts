import { useEffect, useState } from 'preact/hooks';
import {
  MOST_LOGGED,
  STUDIO_ROUTE,
  type Answer,
  type CardAction,
  type CardView,
  type Live,
  type Logged,
  type MediaFile,
  type OutAction,
  type PreviewAction,
  type ToStudio,
} from '../../../core/studio/messages';
import { socketTo } from '../../page/link';

export interface Studio {
  card: CardView;
  live: Live;
  log: Logged[];
  media: MediaFile[];
}

/** What the server has told so far, and what the page has to say of the last change. */
type Known = Partial<Studio> &
  Pick<Studio, 'log' | 'media'> & {
    notice?: Answer;
    progress?: { doing: string; share: number } | undefined;
    hasEnded?: true;
  };

const socket = socketTo(STUDIO_ROUTE);
const awaitingAnswer = new Map<number, (answer: Answer) => void>();
const watchers = new Set<(now: Known) => void>();
let known: Known = { log: [], media: [] };
let asked = 0;

export const knownNow = (): Known => known;

export function learn(more: Partial<Known>): void {
  known = { ...known, ...more };
  for (const watcher of watchers) watcher(known);
}

export const tellPreview = (action: PreviewAction): void => socket.send(JSON.stringify({ preview: action }));

export function ask(action: { card: CardAction } | { out: OutAction }): Promise<Answer> {
  socket.send(JSON.stringify({ id: ++asked, ...action }));
  return new Promise((resolve) => awaitingAnswer.set(asked, resolve));
}

socket.addEventListener('message', ({ data }: MessageEvent<string>) => {
  const message = JSON.parse(data) as ToStudio;
  if (message.type === 'answer') {
    awaitingAnswer.get(message.id)?.(message.answer);
    awaitingAnswer.delete(message.id);
  } else
    learn(message.type === 'log' ? { log: [...known.log, ...message.lines].slice(-MOST_LOGGED) } : message);
});
socket.addEventListener('close', () => learn({ hasEnded: true }));

export function useConnection(): Known {
  const [now, setNow] = useState(known);
  useEffect(() => {
    watchers.add(setNow);
    setNow(known);
    return () => watchers.delete(setNow);
  }, []);
  return now;
}
