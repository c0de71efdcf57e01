import { ClipParser } from '../../core/mp4/clip-parser';
import { UselessOutput } from './conversion';

/** Chromium holds 150 MB of video, and can let go of none that comes after the last keyframe. Some is for reading ahead. */
export const MOST_BETWEEN_KEYFRAMES = 110 * 1024 * 1024;

/** Gives what follows a copy as it is made, and throws once it has gone too far with no keyframe. */
export function watchKeyframes(mostBytes = MOST_BETWEEN_KEYFRAMES): (chunk: Buffer) => void {
  const parser = new ClipParser();
  let since = 0;
  return (chunk) => {
    for (const { track, keyframes, bytes } of parser.push(chunk))
      if (track.kind === 'picture') since = bytes.length + (keyframes.length ? 0 : since);
    if (since > mostBytes) throw new UselessOutput('its keyframes are too far apart');
  };
}
