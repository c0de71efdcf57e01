import { BARE_FOLDER } from '../../core/card/names';
import { isPlayable } from '../../core/check/check-card';
import type { Stick } from '../drives/stick';
import type { MediaEngine } from '../media/media-engine';
import { openCard } from '../media/open-card';
import { loadingOnThread } from '../scripts/script-thread';

/** Whether a stick has a control file or folders for screens, and that has something to play. */
export async function isWorthKeeping({ root }: Stick, engine: MediaEngine): Promise<boolean> {
  const card = await openCard(root, engine, { scripts: loadingOnThread(engine.settings()) });
  try {
    return (card.plays !== BARE_FOLDER || card.screen > 0) && (await isPlayable(card));
  } finally {
    card.media.close();
  }
}
