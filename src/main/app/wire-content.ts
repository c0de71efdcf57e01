import { VisitorPresence } from '../../core/content/visitor-presence';
import type { Listeners } from '../../core/listeners';
import { isClip } from '../../core/media-kinds';
import { prepareFirstItem } from '../content/first-item';
import { RemoteContent, type ContentOwner } from '../content/remote-content';
import type { MediaEngine } from '../media/media-engine';
import type { Screen } from '../player/screen';

interface ContentParts extends Omit<ContentOwner, 'isInUse' | 'prepare'> {
  engine: MediaEngine;
  /** This PC's, as they are now. */
  screens: () => Screen[];
  otherStages: Listeners<Screen>;
}

/** Makes the published card wait for the visitors at any of this PC's screens. */
export function wireContent(
  dataDir: string,
  { engine, screens, otherStages, ...owner }: ContentParts,
): RemoteContent {
  const presence = new VisitorPresence(owner.clock);
  const follow = ({ inputs, stage }: Screen): void => {
    inputs.add((input) => presence.onInput(input));
    stage.received.add((message) => {
      const item = message.type === 'started' && stage.state.due.find(({ id }) => id === message.item);
      if (item && isClip(item)) presence.clipStarted(item.id);
    });
  };
  screens().forEach(follow);
  otherStages.add(follow);
  const playing = (): number[] => screens().flatMap(({ stage }) => stage.state.due.map(({ id }) => id));
  return new RemoteContent(dataDir, {
    ...owner,
    isInUse: (sinceMs) => presence.isInUse(playing(), sinceMs),
    prepare: (root, signal) => prepareFirstItem(root, engine, signal),
  });
}
