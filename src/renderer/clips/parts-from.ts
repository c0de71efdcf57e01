import type { Track } from '../../core/mp4/segments';
import type { ClipPart } from './clip-stream';

/**
 * A clip's parts from the last keyframe at or before `seconds`, as if it began there, so that that very frame can be
 * decoded. A time past its end stands for its last frame, and one before the parts that came for their first keyframe.
 */
export async function* partsFrom(
  parts: AsyncIterable<ClipPart>,
  leading: Track['kind'],
  seconds: number,
): AsyncGenerator<ClipPart> {
  let [zero, lastFrameAt] = [NaN, 0];
  /** The part with that keyframe, once there is one, and those that are to follow it. */
  let first: ClipPart | undefined;
  let held: ClipPart[] | undefined = [];
  const opening = (part: ClipPart): ClipPart => {
    const { start } = part.fragment;
    const beginAt = Math.max(0, Math.min(zero + seconds, lastFrameAt) - start);
    return { ...part, opening: { skipped: start - zero, beginAt } };
  };
  for await (const part of parts) {
    const { fragment } = part;
    if (!held) yield part;
    else if (fragment.track.kind !== leading) held.push(part);
    else {
      if (Number.isNaN(zero)) zero = part.clipStart ?? fragment.start;
      lastFrameAt = Math.max(lastFrameAt, fragment.lastFrameAt);
      const { keyframes } = fragment;
      const start =
        keyframes.findLast((time) => time <= zero + seconds) ?? (first ? undefined : keyframes[0]);
      if (start !== undefined) {
        first = { ...part, fragment: { ...fragment, start } };
        held = held.filter((other) => other.fragment.track.kind !== leading && other.fragment.end > start);
      } else if (first) held.push(part);
      if (!first || fragment.end <= zero + seconds) continue;
      yield* [opening(first), ...held];
      held = undefined;
    }
  }
  if (first && held) yield* [opening(first), ...held];
}
