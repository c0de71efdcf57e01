import { statfsSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { MOST_PROBLEMS, type Health, type PlayerStatus } from '../../core/fleet/status';
import { minuteAt } from '../../core/hours/calendar';
import { sumOf, type MonthlyCounts } from '../../core/report/counts';
import { nextChange } from '../../core/schedule/week';
import { withoutSecrets } from '../../core/secrets';
import type { RecentEvents } from '../operator/recent-events';
import type { CountsStore } from '../report/counts-store';
import { nameOfPlayer, type Settings } from '../settings/settings-table';
import { factsOf } from '../sync/group-view';
import { VERSION } from '../system/app-files';
import type { PlayingParts } from './wire-playing';
import type { PowerParts } from './wire-power';

export interface StatusSources {
  dataDir: string;
  playing: PlayingParts;
  settings: () => Settings;
  recent: RecentEvents;
  power: PowerParts;
  counts: CountsStore;
}

/** Those with the most go first. */
const MOST_COUNTERS = 300;
const MACHINE_FACTS_LAST_MS = 10_000;

function readMachine(dataDir: string): Pick<Health, 'addresses' | 'freeDiskBytes'> {
  const facts: ReturnType<typeof readMachine> = { addresses: [], freeDiskBytes: null };
  try {
    const { bavail, bsize } = statfsSync(dataDir);
    facts.freeDiskBytes = bavail * bsize;
    const outward = Object.values(networkInterfaces()).flatMap((all = []) =>
      all.filter((one) => !one.internal),
    );
    const older = outward.filter(({ family }) => family === 'IPv4');
    facts.addresses = (older.length ? older : outward).slice(0, 8).map(({ address }) => address);
  } catch {
    // A data folder that is gone is told of elsewhere.
  }
  return facts;
}

/** Gives what `work` last gave, for as long as the keys stay the same. */
function remembering<Result>(): (keys: unknown[], work: () => Result) => Result {
  let last: { keys: unknown[]; result: Result } | undefined;
  return (keys, work) => {
    if (!last?.keys.every((key, at) => key === keys[at])) last = { keys, result: work() };
    return last.result;
  };
}

/** Gathers a player's status. That is asked for twice a second, so what takes work is remembered. */
export class StatusReader {
  private readonly machine = remembering<ReturnType<typeof readMachine>>();
  private readonly next = remembering<Health['nextChange']>();
  private readonly monthly = remembering<MonthlyCounts>();

  constructor(private readonly sources: StatusSources) {}

  get health(): Health {
    const { dataDir, playing, settings, recent, power } = this.sources;
    const { player, screen, content, group } = playing;
    const [display, sync] = [power.state(), factsOf(group)];
    const isIdle = !screen.playing || screen.stage.state.hasNotice;
    return {
      online: true,
      screen: !screen.stage.isThere
        ? 'stopped'
        : display.wanted === 'off'
          ? 'off'
          : isIdle
            ? 'idle'
            : 'playing',
      card: withoutSecrets(player.nowPlaying),
      playing: screen.file ?? null,
      revision: player.revision ?? null,
      version: VERSION,
      problems: recent.details.slice(0, MOST_PROBLEMS),
      sync: sync
        ? { group: sync.name, leads: sync.leads, members: sync.others + 1, errorMs: group.report.errorMs }
        : null,
      content: content.state,
      display,
      nextChange: this.nextChange,
      volume: settings()['sound.volume'],
      ...this.machine([Math.floor(performance.now() / MACHINE_FACTS_LAST_MS)], () => readMachine(dataDir)),
      uptimeSeconds: Math.floor(process.uptime()),
    };
  }

  async counts(): Promise<MonthlyCounts> {
    const store = this.sources.counts;
    const counts = await store.load();
    return this.monthly([store.edition], () => counts.monthly.slice(0, MOST_COUNTERS));
  }

  async status(): Promise<PlayerStatus> {
    const { settings, playing } = this.sources;
    const sections = new Map<string, [string, number][]>();
    for (const { section, key, months } of await this.counts())
      sections.set(section, [...(sections.get(section) ?? []), [key, sumOf(Object.values(months))]]);
    return {
      name: nameOfPlayer(settings()),
      time: new Date(playing.clock.wallTime()).toISOString(),
      ...this.health,
      counters: Object.fromEntries(
        [...sections].map(([section, keys]) => [section, Object.fromEntries(keys)]),
      ),
    };
  }

  private get nextChange(): Health['nextChange'] {
    const { screen, clock } = this.sources.playing;
    const [show, minute] = [screen.playing?.card.show, minuteAt(clock.wallTime())];
    if (show?.kind !== 'schedule') return null;
    const next = this.next([show, minute], () => nextChange(show, minute));
    return next && { ...next, file: withoutSecrets(next.file) };
  }
}
