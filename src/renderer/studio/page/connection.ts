import { useEffect, useState } from 'preact/hooks';
import {
  MOST_LOGGED,
  STUDIO_ROUTE,
  type CardAction,
  type CardView,
  type FromStudio,
  type Live,
  type Logged,
  type PreviewAction,
  type ToStudio,
} from '../../../core/studio/messages';
import { socketTo } from '../../page/link';

export interface Studio {
  card: CardView;
  live: Live;
  log: Logged[];
}

const socket = socketTo(STUDIO_ROUTE);
const awaitingAnswer: ((refusal: string | null) => void)[] = [];
const unanswered = new Map<string, Promise<string | null>>();
const send = (message: FromStudio): void => socket.send(JSON.stringify(message));

export const tellPreview = (action: PreviewAction): void => send({ preview: action });

/** Gives why it is refused, if it is. */
export function changeCard(action: CardAction): Promise<string | null> {
  const asked = JSON.stringify(action);
  // The second half of a double click would be refused, since the first has changed the file. Undo can repeat.
  const earlier = action.do !== 'undo' && unanswered.get(asked);
  if (earlier) return earlier;
  send({ card: action });
  const answer = new Promise<string | null>((resolve) => awaitingAnswer.push(resolve));
  unanswered.set(asked, answer);
  return answer.finally(() => unanswered.delete(asked));
}

let known: Partial<Studio> & { log: Logged[]; hasEnded?: true } = { log: [] };
let changed: ((now: typeof known) => void) | undefined;

socket.addEventListener('message', ({ data }: MessageEvent<string>) => {
  const message = JSON.parse(data) as ToStudio;
  if (message.type === 'answer') awaitingAnswer.shift()?.(message.refusal);
  else if (message.type === 'log')
    known = { ...known, log: [...known.log, ...message.lines].slice(-MOST_LOGGED) };
  else known = { ...known, ...message };
  changed?.(known);
});
socket.addEventListener('close', () => {
  known = { ...known, hasEnded: true };
  changed?.(known);
});

/** What the server has told so far. */
export function useConnection(): typeof known {
  const [now, setNow] = useState(known);
  useEffect(() => (changed = setNow)(known), []);
  return now;
}
