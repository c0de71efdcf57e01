import type { PlayingParts } from './wire-playing';

/** A card need not show anything. One that has run for this many pings on a live stage has started. */
const ANSWERS_FOR_NO_PICTURE = 10;

/** Calls `cameUp` once, when the player has shown that it works: with its first picture, or its idle screen. */
export function whenUp(
  { player, screen }: Pick<PlayingParts, 'player' | 'screen'>,
  cameUp: () => void,
): void {
  let [isUp, answers] = [false, 0];
  const runsWithNoPicture = (): boolean =>
    player.idleNotice !== undefined || (screen.playing !== undefined && ++answers >= ANSWERS_FOR_NO_PICTURE);
  screen.stage.received.add(({ type }) => {
    if (isUp || !(type === 'started' || (type === 'alive' && runsWithNoPicture()))) return;
    isUp = true;
    cameUp();
  });
}
