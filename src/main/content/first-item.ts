import type { MediaEngine } from '../media/media-engine';
import { openScreens, prepareCard } from '../media/open-card';
import { loadingOnThread } from '../scripts/script-thread';

/** Converts the first file of a card, or of each of its screens, if that needs it. */
export async function prepareFirstItem(
  root: string,
  engine: MediaEngine,
  signal: AbortSignal,
): Promise<void> {
  const cards = await openScreens(root, engine, { scripts: loadingOnThread(engine.settings()) });
  const close = (): void => cards.forEach(({ media }) => media.close());
  signal.addEventListener('abort', close);
  try {
    for (const card of signal.aborted ? [] : cards) await prepareCard(card).next();
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}
