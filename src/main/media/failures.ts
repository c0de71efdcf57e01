import { error, quote, type Finding } from '../../core/problem';
import { MOST_CRASHES } from '../../core/stage/crash-tracker';

/** After each failure in a row, a file rests this long. The cause may be a loose stick, and may pass. */
const RESTS_MS = [0, 5000, 60_000];
const FORGIVEN_AFTER_MS = 10 * 60 * 1000;
/** Trying one that crashes the stage costs a blank second, but the file may have been wrongly blamed. */
const SKIPS_MS = [10, 60, 24 * 60].map((minutes) => minutes * 60_000);

/** A show that has nothing else to play asks for a file each second. After this long, it gets it. */
const NEEDED_AFTER_MS = 3000;
const LONGEST_BETWEEN_ASKINGS_MS = 2500;
/** This many breaks in a minute are taken for passing faults of the machine. */
const MOST_BREAKS = 3;
const BREAKS_WITHIN_MS = 60_000;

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
  private readonly breaks = new Map<string, number[]>();
  /** The files that have been refused since any other could be played. */
  private readonly askings = new Map<string, { firstMs: number; lastMs: number }>();

  /** For a file that a show calls for. No rest holds while it is all that the show has. */
  whyResting(file: string): Finding | undefined {
    const finding = this.whySkipped(file) ?? restOf(this.failed.get(file), RESTS_MS);
    const [before, lastMs] = [this.askings.get(file), performance.now()];
    const firstMs = before && lastMs - before.lastMs < LONGEST_BETWEEN_ASKINGS_MS ? before.firstMs : lastMs;
    if (finding && lastMs - firstMs < NEEDED_AFTER_MS) {
      this.askings.set(file, { firstMs, lastMs });
      return finding;
    }
    if (finding) this.forget(file);
    this.askings.clear();
    return undefined;
  }

  /** It has been replaced, or has played through. */
  forget(file: string): void {
    for (const known of [this.failed, this.crashed, this.breaks]) known.delete(file);
  }

  /** Gives whether this break, too, may be put down to a passing fault. */
  mayHavePassed(file: string): boolean {
    const now = performance.now();
    const recent = (this.breaks.get(file) ?? []).filter((atMs) => now - atMs < BREAKS_WITHIN_MS);
    this.breaks.set(file, [...recent, now].slice(-MOST_BREAKS));
    return recent.length < MOST_BREAKS;
  }

  whySkipped(file: string): Finding | undefined {
    return restOf(this.crashed.get(file), SKIPS_MS);
  }

  didNotPlay(
    file: string,
    cause: string,
    fix = 'Check the stick, and that the file opens on a computer.',
  ): Finding {
    const finding = error(
      'play-failed',
      `${quote(file)} could not be played (${cause}). ${fix} It is tried again later.`,
    );
    const [before, atMs] = [this.failed.get(file), performance.now()];
    const count = before && atMs - before.atMs < FORGIVEN_AFTER_MS ? before.count + 1 : 1;
    this.failed.set(file, { count, atMs, finding });
    return finding;
  }

  crashesStage(file: string): Finding {
    const message = `${quote(file)} stopped the stage ${MOST_CRASHES} times, and is skipped. It is tried again later. If that keeps happening, export it again.`;
    const finding = error('crashes-stage', message);
    this.crashed.set(file, {
      count: (this.crashed.get(file)?.count ?? 0) + 1,
      atMs: performance.now(),
      finding,
    });
    return finding;
  }
}
