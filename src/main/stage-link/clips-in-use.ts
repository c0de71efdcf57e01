import type { Body, ServedFile } from '../system/body';

export type StoredClip = Body & { file: ServedFile };

const MOST_OPEN = 4;
const OPEN_FOR_MS = 60_000;

/** Holds clips open from one range to the next. That saves finding them again, and a film plays on if the cache is emptied. */
export class ClipsInUse {
  private readonly open = new Map<string, { clip: StoredClip; timer: NodeJS.Timeout }>();

  keep(name: string, clip: StoredClip): void {
    this.close(name);
    this.open.set(name, { clip, timer: setTimeout(() => this.close(name), OPEN_FOR_MS).unref() });
    for (const oldest of [...this.open.keys()].slice(0, -MOST_OPEN)) this.close(oldest);
  }

  /** Whoever takes it closes it, or has it kept again. */
  take(name: string): StoredClip | undefined {
    const kept = this.open.get(name);
    this.open.delete(name);
    clearTimeout(kept?.timer);
    return kept?.clip;
  }

  close(name: string): void {
    this.take(name)
      ?.file.close()
      .catch(() => undefined);
  }
}
