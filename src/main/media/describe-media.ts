import type { Media } from '../../core/media';
import { USUAL_SCREEN } from '../../core/script/runtime/script-host';
import { placeStill } from '../../core/stage/geometry';
import type { ExaminedMedia } from './examine';
import { displaySizeOf, hasSurround, isAc3, rotationOf } from './recipes';

/** What a show is told of a file. `seconds` is a clip's length, if that has been measured. */
export function describeMedia(source: ExaminedMedia, id: string, seconds?: number): Media {
  if (source.via === 'still')
    return { kind: 'still', id, animated: source.animated, size: source.size, runMs: source.runMs };
  if (source.via === 'decoder') {
    const { pages, size } = source;
    const { width, height } = pages ? placeStill(size, 1, 'screen', USUAL_SCREEN) : size;
    return {
      kind: 'still',
      id,
      animated: false,
      pages,
      size: { width: Math.round(width), height: Math.round(height) },
    };
  }
  const { probe } = source;
  const { video, audio, subtitles } = probe;
  const clip = {
    id,
    durationMs: (seconds ?? probe.seconds) * 1000,
    hasSurround: hasSurround(probe),
    isAc3: isAc3(probe),
  };
  if (!video) return { kind: 'audio', ...clip };
  return {
    kind: 'video',
    ...clip,
    size: displaySizeOf(video),
    rotation: rotationOf(video),
    isSilent: !audio,
    hasSubtitles: subtitles !== undefined,
  };
}
