const REMEMBERED = 5;
const FIRST_GUESS_SECONDS = 0.06;
const LONGEST_SECONDS = 0.3;
/** An element's clock creeps on by some milliseconds as it is told to play, and then waits for the sound. */
const UNDER_WAY_SECONDS = 0.02;

// Sound starts on the mixer's next block, so a start is up to 20 ms out. Aiming early turns a silence into
// a brief overlap. Between two videos that would hide the second one's first frame, so there the aim is late.
const EARLY_SECONDS = 0.015;
const LATE_SECONDS = 0.015;

/** How long this machine takes from `play()` to the first sample being heard. */
export class StartDelay {
  private recent = [FIRST_GUESS_SECONDS];

  get usual(): number {
    return [...this.recent].sort((a, b) => a - b)[Math.floor((this.recent.length - 1) / 2)] ?? 0;
  }

  headStart(betweenVideos: boolean): number {
    return Math.max(0, this.usual + (betweenVideos ? -LATE_SECONDS : EARLY_SECONDS));
  }

  /** For an element that is being told to play. Gives a look at whether it is under way, which learns the delay once it is. */
  watch(media: Pick<HTMLMediaElement, 'currentTime'>): () => boolean {
    const [from, at] = [media.currentTime, performance.now()];
    let isUnderWay = false;
    return () => {
      const played = media.currentTime - from;
      if (isUnderWay || played < UNDER_WAY_SECONDS) return isUnderWay;
      const seconds = Math.min(LONGEST_SECONDS, Math.max(0, (performance.now() - at) / 1000 - played));
      this.recent = [...this.recent, seconds].slice(-REMEMBERED);
      return (isUnderWay = true);
    };
  }
}
