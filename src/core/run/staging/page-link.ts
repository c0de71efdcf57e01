import { placeOf } from '../../check/check-card';
import { LIMITS } from '../../limits';
import type { Card } from '../../load/card';
import { problemAt, quote, warning } from '../../problem';
import type { RunInput } from '../../show/program';
import type { PageReport } from '../../stage/messages';
import type { PageInput, PageWord } from '../../stage/web-page';
import type { Host } from '../host/host';

const LONGEST_KEY = 100;
/** A page could otherwise fill the log. */
const MOST_WARNINGS = 50;

const ATTEMPTS = { page: 'go to', window: 'open a window for', part: 'load' };

function pageInputOf(input: RunInput): PageInput | undefined {
  if (input.type === 'button') return { type: 'button', button: input.button };
  const { type } = input;
  return (type === 'serial' || type === 'udp' || type === 'osc') && 'text' in input
    ? { type, text: input.text }
    : undefined;
}

/** What a show and its web pages say to each other. */
export class PageLink {
  private hasListener = false;
  private readonly warnings = new Set<string>();

  constructor(
    private readonly card: Card,
    private readonly host: Host,
    /** Undefined unless that item's picture is still up. */
    private readonly fileOf: (item: number) => string | undefined,
  ) {}

  /** Counts go to `section`. Gives the word if the show has more to do about it. */
  hear({ page, word }: PageReport, section: string): PageWord | undefined {
    const file = this.fileOf(page);
    if (file === undefined || (word.type === 'listen' && this.hasListener)) return undefined;
    this.hasListener ||= word.type === 'listen';
    if (word.type === 'count') this.count(file, section, word.text.trim());
    else if (word.type === 'refused') this.refused(file, word);
    else return word;
    return undefined;
  }

  offer(given: RunInput): void {
    const input = this.hasListener ? pageInputOf(given) : undefined;
    if (input) this.host.tellStage({ type: 'to-page', word: { type: 'input', input } });
  }

  private count(file: string, section: string, key: string): void {
    const { registry, log } = this.host;
    const isNew = registry.read(section, key) === undefined;
    if (!key || key.length > LONGEST_KEY)
      this.warn(
        file,
        `counts under a name that is empty or has over ${LONGEST_KEY} characters. That is not counted.`,
      );
    else if (isNew && (registry.list(section)[0]?.[1].length ?? 0) >= LIMITS.pageCounters)
      this.warn(file, `has come to the limit of ${LIMITS.pageCounters} counters. No new one is added.`);
    else log({ type: 'counter', ...registry.count(section, key) });
  }

  private refused(file: string, { text, as }: Extract<PageWord, { type: 'refused' }>): void {
    const lan = this.host.reachesLan ? '' : ', and turn network.lan on if it is on another machine';
    const fix =
      as !== 'window' && /^(http|ws)/.test(text) ? ` To allow it, name its site after pageallow${lan}.` : '';
    this.warn(file, `tried to ${ATTEMPTS[as]} ${quote(text)}, which is not allowed.${fix}`);
  }

  private warn(file: string, what: string): void {
    const message = `${quote(file)} ${what}`;
    if (this.warnings.size >= MOST_WARNINGS || this.warnings.has(message)) return;
    this.warnings.add(message);
    this.host.log({
      type: 'problem',
      ...problemAt(placeOf(this.card, file), warning('page-refused', message)),
    });
  }
}
