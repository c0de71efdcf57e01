import { LIMITS } from '../../../core/limits';

const BUCKETS = 4096;
const WINDOW_MS = 1000;

/** FNV-1a. Texts that a table takes for the same share a bucket. */
function bucketOf(text: string): number {
  const folded = text.trim().toLowerCase();
  let hash = 0x811c9dc5;
  for (let at = 0; at < folded.length; at++) hash = Math.imul(hash ^ folded.charCodeAt(at), 0x01000193);
  return (hash >>> 8) % BUCKETS;
}

/**
 * Thins a message that floods in to one a second, so that a video that it restarts still moves. Each text is
 * counted apart, in fixed memory, so a flood does not crowd out other messages.
 */
export class RateLimit {
  private counts = new Uint32Array(BUCKETS);
  private earlier = new Uint32Array(BUCKETS);
  private windowStart = -Infinity;

  constructor(private readonly now = (): number => performance.now()) {}

  admits(text: string): boolean {
    const elapsed = this.now() - this.windowStart;
    if (elapsed >= WINDOW_MS) {
      [this.earlier, this.counts] = [this.counts, this.earlier.fill(0)];
      if (elapsed >= 2 * WINDOW_MS) this.earlier.fill(0);
      this.windowStart = this.now();
    }
    const bucket = bucketOf(text);
    const count = (this.counts[bucket] = (this.counts[bucket] ?? 0) + 1);
    const isFlooding = (this.earlier[bucket] ?? 0) > LIMITS.sameMessagesASecond;
    return count <= (isFlooding ? 1 : LIMITS.sameMessagesASecond);
  }
}
