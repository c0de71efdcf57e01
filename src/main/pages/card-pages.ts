import { setTimeout as sleep } from 'node:timers/promises';
import { CardFiles, leavesCard, unreadable } from '../../core/card/card-files';
import { isAddress, isLeftOnPurpose, isLitter, splitPart } from '../../core/card/names';
import { originsOfSite } from '../../core/card/origins';
import { describeBytes, LIMITS } from '../../core/limits';
import type { Inspection } from '../../core/media';
import { error, problemAt, quote, warning, wholeFile, type Finding, type Problem } from '../../core/problem';
import { isOwnMachine } from '../../core/show/port-setup';
import type { PageVisit } from '../../core/stage/web-page';
import { OutsideCard, type DiskVolume } from '../drives/disk-volume';
import { admit, fetchAddress, NeedsLan } from '../streams/fetch-address';
import { ALLOW_LAN, type StreamOptions } from '../streams/streams';
import { plainCause } from '../system/system-errors';

/** All that is needed to show one page. */
export interface OpenPage {
  /** An address, or a file of the card with its query. */
  name: string;
  /** The card's pages share their storage under this. */
  site: string;
  /** Those that it may go to, beside its card. None is beyond this machine unless it `reachesLan`. */
  origins: string[];
  reachesLan: boolean;
  /** The real path of what it asks its card for. */
  locate(path: string): Promise<string | undefined>;
  warn(message: string): void;
}

/** Electron, or the server for a browser. `options` is a script's wishes, as JSON. */
export interface PageHost {
  visit(page: OpenPage, options: string | null): Promise<PageVisit>;
}

export interface PagesOptions extends StreamOptions {
  name?: string;
  signal: AbortSignal;
  reachesLan(): boolean;
  report(problem: Problem): void;
}

/** A server is waited for this long, and only the first time, as the next picture may depend on it. */
const FIRST_ANSWER_MS = 1500;
const MOST_WARNINGS = 50;
const BROWSERS_OWN = /^\/(favicon\.ico|\.well-known\/.*)$|\.map$/;

export const fixForPage = (name: string): string =>
  isAddress(name) ? 'Check the address, the server and the network.' : 'Check that it works in a browser.';

async function beginsLikeStream({ body }: Response): Promise<boolean> {
  const reader = body?.getReader();
  const timer = setTimeout(() => void reader?.cancel(), FIRST_ANSWER_MS);
  const { value = new Uint8Array() } = (await reader?.read().finally(() => clearTimeout(timer))) ?? {};
  void reader?.cancel().catch(() => undefined);
  return Buffer.from(value.subarray(0, 32)).includes('#EXTM3U');
}

/** The web pages that one card names, on itself or on servers. */
export class CardPages {
  private readonly files: CardFiles;
  /** What each server has turned out to have. While it is being asked, or after it has failed, that is `unknown`. */
  private readonly kinds = new Map<string, 'page' | 'stream' | 'unknown'>();
  private readonly asking = new Map<string, Promise<Finding | undefined>>();
  private readonly warnings = new Set<string>();

  constructor(
    private readonly volume: DiskVolume,
    private readonly options: PagesOptions,
  ) {
    this.files = new CardFiles(volume);
  }

  isStream(name: string): boolean {
    return this.kinds.get(name) === 'stream';
  }

  /** Undefined if it turns out to be a stream. */
  async inspect(name: string, id: string): Promise<Inspection | undefined> {
    const finding = await (isAddress(name)
      ? this.inspectAddress(name)
      : this.inspectFile(splitPart(name).file));
    if (this.isStream(name)) return undefined;
    return {
      media: finding?.severity === 'error' ? null : { kind: 'page', id },
      findings: finding ? [finding] : [],
    };
  }

  open(name: string, allowed: Iterable<string>): OpenPage {
    const reachesLan = this.options.reachesLan();
    const own = isAddress(name) ? new URL(name).origin : undefined;
    const origins = new Set([...(own ? [own, ...(originsOfSite(own) ?? [])] : []), ...allowed]);
    const warn = (message: string): void => {
      if (this.warnings.size >= MOST_WARNINGS || this.warnings.has(message)) return;
      this.warnings.add(message);
      this.options.report(problemAt(wholeFile(name), warning('page-fault', message)));
    };
    return {
      ...{ name, reachesLan, warn },
      site: this.options.name ?? '',
      origins: [...origins].filter(
        (origin) => reachesLan || isOwnMachine(origin.replace(/^\w+:\/\/|:\d+$/g, '')),
      ),
      locate: (path) => this.locate(path, warn),
    };
  }

  /** The stick's key and hidden files are not the page's to read. */
  private async locate(path: string, warn: OpenPage['warn']): Promise<string | undefined> {
    const lookup = await this.files.findAfresh(path.endsWith('/') ? `${path}index.html` : path);
    if (lookup.found === 'file' && !isLeftOnPurpose(lookup.file) && !lookup.file.split('/').some(isLitter))
      return this.volume.locate(lookup.file).catch(() => undefined);
    const why = lookup.found === 'nothing' ? 'is not on the card' : 'it may not read';
    if (!BROWSERS_OWN.test(path)) warn(`this page asks for ${quote(path.slice(1))}, which ${why}.`);
    return undefined;
  }

  private async inspectFile(file: string): Promise<Finding | undefined> {
    try {
      const { size } = await this.volume.disk.stat(await this.volume.locate(file));
      if (size > LIMITS.pageBytes)
        return error(
          'too-large',
          `${quote(file)} is over ${describeBytes(LIMITS.pageBytes)}, the limit for a page. Put its media in files of their own.`,
        );
      return size ? undefined : error('empty-file', `${quote(file)} is empty. Copy it onto the card again.`);
    } catch (thrown) {
      return thrown instanceof OutsideCard ? leavesCard(file) : unreadable(file, plainCause(thrown));
    }
  }

  private async inspectAddress(address: string): Promise<Finding | undefined> {
    const { asksServers, exactLengths } = this.options;
    try {
      admit(address, this.options.reachesLan());
    } catch (thrown) {
      const told = `${quote(address)} cannot be shown (${plainCause(thrown)}).`;
      return thrown instanceof NeedsLan
        ? error('needs-lan', `${told} ${ALLOW_LAN}`)
        : error('bad-address', told);
    }
    const known = this.kinds.get(address);
    const isPlain = /\.html?$/i.test(new URL(address).pathname);
    if (!asksServers && (exactLengths || isPlain || known === 'page')) return undefined;
    const asking = this.asking.get(address) ?? this.ask(address).finally(() => this.asking.delete(address));
    this.asking.set(address, asking);
    if (asksServers) return asking;
    if (!known) await Promise.race([asking, sleep(FIRST_ANSWER_MS, undefined, { ref: false })]);
    return undefined;
  }

  private async ask(address: string): Promise<Finding | undefined> {
    const { signal } = this.options;
    this.kinds.set(address, 'unknown');
    try {
      const { response } = await fetchAddress(address, { reachesLan: this.options.reachesLan(), signal });
      this.kinds.set(address, (await beginsLikeStream(response)) ? 'stream' : 'page');
      return undefined;
    } catch (thrown) {
      return warning(
        'bad-page',
        `${quote(address)} cannot be shown: ${plainCause(thrown)}. ${fixForPage(address)}`,
      );
    }
  }
}
