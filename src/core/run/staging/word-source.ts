import type { CardFiles } from '../../card/card-files';
import type { Cancel } from '../../clock';
import { LIMITS } from '../../limits';
import { causeOf, quote, warning, type Finding } from '../../problem';
import type { Words } from '../../show/drawings';
import { readStrings } from '../../stream/strings-file';
import type { Host } from '../host/host';

const LOOK_AGAIN_MS = 2000;
/** A feed is asked no more often than this, and this soon after a failure. */
const LEAST_REFRESH_MS = 1000;
const RETRY_MS = 60_000;

export interface WordsOwner {
  files: CardFiles;
  host: Host;
  changed(strings: string[]): void;
  report(finding: Finding): void;
}

/** Keeps up with the strings of a file or a feed. The last good ones stay while it cannot be read. */
export class WordSource {
  strings: string[] = [];
  /** Resolves once there is something to begin with. No server is waited for. */
  readonly ready: Promise<void>;
  private cancel: Cancel | undefined;
  private isStopped = false;

  constructor(
    words: Words,
    private readonly owner: WordsOwner,
  ) {
    if ('lines' in words) this.strings = words.lines.slice(0, LIMITS.strings);
    this.ready =
      'file' in words ? this.read(words.file) : 'feed' in words ? this.begin(words) : Promise.resolve();
  }

  stop(): void {
    this.isStopped = true;
    this.cancel?.();
  }

  private async read(file: string): Promise<void> {
    const { files, host } = this.owner;
    this.take(await readStrings(file, files));
    if (host.filesMayChange) this.after(LOOK_AGAIN_MS, () => this.read(file));
  }

  private async begin({ feed, refreshMs }: Extract<Words, { feed: string }>): Promise<void> {
    const { feeds } = this.owner.host;
    if (!feeds) return;
    const fetch = async (): Promise<void> => {
      const result = await feeds.fetch(feed).catch((thrown: unknown) => {
        const message = `the feed ${quote(feed)} cannot be read: ${causeOf(thrown)}. Its last items stay, and it is tried again.`;
        return warning('bad-feed', message);
      });
      this.take(result);
      this.after(
        Math.max(LEAST_REFRESH_MS, Math.min(refreshMs, Array.isArray(result) ? Infinity : RETRY_MS)),
        fetch,
      );
    };
    this.take(await feeds.kept(feed));
    void fetch();
  }

  private take(result: string[] | Finding): void {
    if (this.isStopped) return;
    if (!Array.isArray(result)) this.owner.report({ ...result, severity: 'warning' });
    else if (result.join('\n') !== this.strings.join('\n')) this.owner.changed((this.strings = result));
  }

  private after(ms: number, action: () => Promise<void>): void {
    if (!this.isStopped) this.cancel = this.owner.host.clock.after(ms, () => void action());
  }
}
