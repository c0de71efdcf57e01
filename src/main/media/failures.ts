import { error, quote, type Finding } from '../../core/problem';
import { MOST_CRASHES } from '../../core/stage/crash-tracker';

/** After each failure in a row, a file rests this long. The cause may be a loose stick, and may pass. */
const RESTS_MS = [0, 5000, 60_000];
const FORGIVEN_AFTER_MS = 10 * 60 * 1000;
/** Trying one that crashes the stage costs a blank second, but the file may have been wrongly blamed. */
const SKIPS_MS = [10, 60, 24 * 60].map((minutes) => minutes * 60_000);

interface Failure {
  count: number;
  atMs: number;
  finding: Finding;
}

function restOf(failure: Failure | undefined, rests: number[]): Finding | undefined {
  const restMs = failure && rests[Math.min(failure.count, rests.length) - 1];
  return restMs && performance.now() < failure.atMs + restMs ? failure.finding : undefined;
}

/** Knows which files of a card have failed, and are not to be tried for now. */
export class Failures {
  private readonly failed = new Map<string, Failure>();
  private readonly crashed = new Map<string, Failure>();

  whyResting(file: string): Finding | undefined {
    return this.whySkipped(file) ?? restOf(this.failed.get(file), RESTS_MS);
  }

  whySkipped(file: string): Finding | undefined {
    return restOf(this.crashed.get(file), SKIPS_MS);
  }

  didNotPlay(file: string, cause: string): Finding {
    const fix = 'Check the stick, and that the file opens on a computer. It is tried again later.';
    const finding = error('play-failed', `${quote(file)} could not be played (${cause}). ${fix}`);
    const [before, atMs] = [this.failed.get(file), performance.now()];
    const count = before && atMs - before.atMs < FORGIVEN_AFTER_MS ? before.count + 1 : 1;
    this.failed.set(file, { count, atMs, finding });
    return finding;
  }

  crashesStage(file: string): Finding {
    const message = `${quote(file)} stopped the stage ${MOST_CRASHES} times, and is skipped. Export it again, or take it off the card.`;
    const finding = error('crashes-stage', message);
    this.crashed.set(file, {
      count: (this.crashed.get(file)?.count ?? 0) + 1,
      atMs: performance.now(),
      finding,
    });
    return finding;
  }
}
