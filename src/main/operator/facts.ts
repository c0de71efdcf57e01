import type { Registry } from '../../core/registry';
import type { OperatorView, Rows } from '../../core/stage/operator';
import { VERSION } from '../app-files';
import type { DeviceLog } from '../devices/device-log';
import type { Screens } from '../display/screens';
import type { Player } from '../player/player';
import type { Settings } from '../store/settings-table';
import { localTime, type RecentEvents } from './recent-events';

export interface FactSources {
  player: Player;
  settings: () => Settings;
  registry: Registry;
  deviceLog: DeviceLog;
  recent: RecentEvents;
  screens: Screens | undefined;
}

const MOST_COUNTERS = 500;
const LONGEST_VALUE = 200;

function describeUptime(): string {
  const minutes = Math.floor(process.uptime() / 60);
  return `${Math.floor(minutes / 1440)} d ${Math.floor(minutes / 60) % 24} h ${minutes % 60} min`;
}

function countersIn(registry: Registry): Rows {
  const rows = registry
    .list()
    .flatMap(([section, keys]) =>
      keys.map(([key, value]): Rows[0] => [`${section}: ${key}`, value.slice(0, LONGEST_VALUE)]),
    );
  const more: Rows =
    rows.length > MOST_COUNTERS
      ? [[`and ${rows.length - MOST_COUNTERS} more`, 'vitrine registry lists all']]
      : [];
  return [...rows.slice(0, MOST_COUNTERS), ...more];
}

export function gatherFacts({
  player,
  settings,
  registry,
  deviceLog,
  recent,
  screens,
}: FactSources): Omit<OperatorView, 'access' | 'remark'> {
  const { floor, cards, hardwareCodecs, sound } = player;
  const outputs = (sound.outputs.listed ?? []).filter(({ device }) => device);
  const status: Rows = [
    ['Card', cards.nowPlaying],
    ['Playing', (floor.playing && recent.file) || 'nothing'],
    ['Clock', localTime(player.hosts.clock.wallTime()).slice(0, -3)],
    ['Running for', describeUptime()],
    ['Video decoding', hardwareCodecs?.length ? `hardware (${hardwareCodecs.join(', ')})` : 'processor'],
    ['Version', `Vitrine ${VERSION}`],
  ];
  return {
    status,
    problems: recent.problems,
    counters: countersIn(registry),
    devices: [
      ...deviceLog.states,
      ...outputs.map(({ label, channels }): Rows[0] => [label, `sound, ${channels} channels`]),
    ],
    volume: settings()['sound.volume'],
    soundOutputs: sound.outputs.choices,
    rotation: settings()['display.rotate'],
    screens: screens?.list() ?? [],
    keeping: cards.keeper?.offers ?? null,
  };
}
