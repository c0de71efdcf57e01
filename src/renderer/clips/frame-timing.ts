import type { Feed } from './feed';

export const SAME_TIME_SECONDS = 0.001;
/** How much longer a change to the page takes to reach the screen than a video frame does. */
const DRAWING_MS = 16;
/** A picture that follows a sound covers nothing of it, so it comes early rather than late. */
const AFTER_SOUND_LEAD_MS = 60;
/** A page that is not being drawn gets no frame callback, so none is waited for longer than these. */
const FIRST_FRAME_PATIENCE_MS = 500;
const LAST_FRAME_PATIENCE_MS = 50;
/** Chromium sends a video's first frame only after the page has been drawn with it. Until then it is black. */
const FRAMES_TO_REACH_SCREEN = 3;

function afterFrames(count: number, action: () => void): void {
  requestAnimationFrame(() => (count > 1 ? afterFrames(count - 1, action) : action()));
}

/** Resolves when an element that is loading can be shown, or heard. */
export function firstFrameIsUp(media: HTMLVideoElement, hasPicture: boolean): Promise<void> {
  return new Promise((resolve) => {
    // One that begins in the middle has its keyframe up for a moment first.
    const whenPlaced = (action: () => void) => (): void => {
      if (media.seeking) media.addEventListener('seeked', action, { once: true });
      else action();
    };
    if (hasPicture)
      media.requestVideoFrameCallback(whenPlaced(() => afterFrames(FRAMES_TO_REACH_SCREEN, resolve)));
    media.onloadeddata = whenPlaced(() => setTimeout(resolve, hasPicture ? FIRST_FRAME_PATIENCE_MS : 0));
  });
}

/** Resolves when an element that is near its end may be covered. */
export function lastFrameIsOver(
  media: HTMLVideoElement,
  hasPicture: boolean,
  { endsAt, lastFrameAt }: Feed,
): Promise<void> {
  return new Promise((resolve) => {
    const onFrame: VideoFrameRequestCallback = (_, { mediaTime }) => {
      if (mediaTime > lastFrameAt - SAME_TIME_SECONDS)
        setTimeout(resolve, (endsAt - lastFrameAt) * 1000 - DRAWING_MS);
      else media.requestVideoFrameCallback(onFrame);
    };
    const leftMs = (endsAt - media.currentTime) * 1000;
    if (!hasPicture) setTimeout(resolve, leftMs - AFTER_SOUND_LEAD_MS);
    // A frame that is up already brings no callback.
    else if (shownTime(media) > lastFrameAt - SAME_TIME_SECONDS) setTimeout(resolve, leftMs - DRAWING_MS);
    else {
      media.requestVideoFrameCallback(onFrame);
      setTimeout(resolve, leftMs + LAST_FRAME_PATIENCE_MS);
    }
  });
}

/** The element's clock stops with its sound device, while the picture runs on for a moment. */
export function shownTime(media: HTMLVideoElement): number {
  try {
    const frame = new VideoFrame(media);
    frame.close();
    return Math.max(media.currentTime, frame.timestamp / 1e6);
  } catch {
    return media.currentTime;
  }
}

/** A decoder keeps several frames back until more come, which at a low frame rate is over a second. */
const ENOUGH_AHEAD_SECONDS = 2;

/** Not `readyState`, which also falls when the sound device stops taking samples. */
export function hasMoreToPlay({ buffered, currentTime }: HTMLMediaElement, isReading: boolean): boolean {
  const neededTo = currentTime + (isReading ? ENOUGH_AHEAD_SECONDS : 0);
  return Array.from({ length: buffered.length }, (_, range) => range).some(
    (range) => buffered.start(range) <= currentTime && buffered.end(range) >= neededTo,
  );
}
