import type { Track } from '../../core/mp4/segments';
import type { ClipPart } from './clip-stream';

export class NothingLeft extends Error {}

/** A clip's parts from the first keyframe at or after `seconds`, as if it began there. */
export async function* partsFrom(
  parts: AsyncGenerator<ClipPart>,
  leading: Track['kind'],
  seconds: number,
): AsyncGenerator<ClipPart> {
  let [zero, hasBegun] = [NaN, false];
  for await (const part of parts) {
    const { fragment } = part;
    if (hasBegun) yield part;
    else if (fragment.track.kind === leading) {
      zero = Number.isNaN(zero) ? fragment.start : zero;
      const start = fragment.keyframes.find((time) => time >= zero + seconds);
      if (start === undefined) continue;
      hasBegun = true;
      yield { ...part, fragment: { ...fragment, start }, skipped: start - zero };
    }
  }
  if (!hasBegun) throw new NothingLeft();
}

/** The same from the last keyframe at or before `seconds`, so that that very frame can be decoded. */
export async function* partsAround(
  parts: AsyncGenerator<ClipPart>,
  leading: Track['kind'],
  seconds: number,
): AsyncGenerator<ClipPart> {
  let zero = NaN;
  let held: ClipPart[] | undefined = [];
  for await (const part of parts) {
    const { fragment } = part;
    if (!held) yield part;
    else if (fragment.track.kind !== leading) held.push(part);
    else {
      zero = Number.isNaN(zero) ? fragment.start : zero;
      const start = fragment.keyframes.findLast((time) => time <= zero + seconds);
      if (start === undefined) held.push(part);
      else {
        const sounds: ClipPart[] = held.filter(
          (other) => other.fragment.track.kind !== leading && other.fragment.end > start,
        );
        held = [{ ...part, fragment: { ...fragment, start }, skipped: start - zero }, ...sounds];
      }
      if (fragment.end <= zero + seconds) continue;
      yield* held;
      held = undefined;
    }
  }
  if (held) throw new NothingLeft();
}
