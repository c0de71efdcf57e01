import { CardFiles } from '../card/card-files';
import { ScratchVolume } from '../card/scratch-volume';
import type { CardMedia, Inspection } from '../media';
import { note, quote } from '../problem';
import type { Card } from './card';

/** Each file of the real card is looked at once, however long the run. */
function inspectingOnce(media: CardMedia, volume: ScratchVolume): CardMedia {
  const inspections = new Map<string, Promise<Inspection>>();
  return {
    inspect(name) {
      const file = volume.originOf(name);
      if (file === undefined) {
        const message = `${quote(name)} was written by the script, and a simulation cannot look into it.`;
        return Promise.resolve({ media: null, findings: [note('not-simulated', message)] });
      }
      const inspection = inspections.get(file) ?? media.inspect(file);
      inspections.set(file, inspection);
      return inspection;
    },
    isAtHand: (file) => media.isAtHand(file),
    exactLengthOf: (file, measured) => media.exactLengthOf(file, measured),
    fontId: (file) => media.fontId(file),
    reportFailure: (file, failure) => media.reportFailure(file, failure),
    playedThrough: (file) => media.playedThrough(file),
  };
}

/** The card as it is now, with all that a script changes on it kept in memory. */
export function scratchCard(real: Card): Card & { volume: ScratchVolume; real: Card } {
  const volume = new ScratchVolume(real.files.volume);
  const files = real.show?.kind === 'script' ? new CardFiles(volume) : real.files;
  return { ...real, real, files, volume, media: inspectingOnce(real.media, volume) };
}
