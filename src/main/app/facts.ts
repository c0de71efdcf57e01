import { statusRows } from '../../core/fleet/status-rows';
import type { Registry } from '../../core/show/registry';
import type { OperatorView, Rows } from '../../core/stage/operator';
import type { PlayerDescription } from '../control/requests';
import type { DeviceLog } from '../devices/drivers/device-log';
import type { AttachedScreens } from '../display/screens';
import { localTime, type RecentEvents } from '../operator/recent-events';
import { localTimeZone } from '../report/write-report';
import { nameOfPlayer, type Settings } from '../settings/settings-table';
import { listSinks } from '../sound/pulse';
import { factsOf, viewOf } from '../sync/group-view';
import { VERSION } from '../system/app-files';
import type { StatusReader } from './player-status';
import type { PlayingParts } from './wire-playing';

export interface FactSources {
  playing: PlayingParts;
  settings: () => Settings;
  registry: Registry;
  deviceLog: DeviceLog;
  recent: RecentEvents;
  screens: AttachedScreens | undefined;
  reader: StatusReader;
}

const MOST_COUNTERS = 500;
const LONGEST_VALUE = 200;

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

/** What the operator screen shows. */
export function gatherFacts({
  playing,
  settings,
  registry,
  deviceLog,
  recent,
  screens,
  reader,
}: FactSources): Omit<OperatorView, 'access' | 'remark' | 'presses'> {
  const { screen, sound, keeper, clock } = playing;
  const { hardwareCodecs } = screen;
  const outputs = (sound.outputs.listed ?? []).filter(({ device }) => device);
  const [time, timeZone] = [localTime(clock.wallTime()), localTimeZone()];
  const status: Rows = [
    ['Name', nameOfPlayer(settings())],
    ['Clock', `${time.slice(0, -3)}, ${timeZone}`],
    ...statusRows(reader.health),
    ['Video decoding', hardwareCodecs?.length ? `hardware (${hardwareCodecs.join(', ')})` : 'processor'],
  ];
  return {
    status,
    problems: recent.problems,
    counters: countersIn(registry),
    devices: [
      ...deviceLog.states,
      ...outputs.map(({ label, channels }): Rows[0] => [label, `sound, ${channels} channels`]),
    ],
    clock: {
      time,
      timeZone,
      offsetMs: settings()['clock.offsetMs'],
      chosenZone: settings()['clock.timeZone'],
    },
    volume: settings()['sound.volume'],
    soundOutputs: sound.outputs.choices,
    rotation: settings()['display.rotate'],
    screens: screens?.list() ?? [],
    group: viewOf(playing.group, settings()),
    keeping: settings()['drives.keep'] ? keeper.offers : null,
  };
}

/** What `doctor` and `update` are told. */
export async function describePlayer(
  { playing, screens }: FactSources,
  safeMode: string | undefined,
): Promise<PlayerDescription> {
  const { player, screen, sound } = playing;
  const sinks = await listSinks();
  const { idleNotice } = player;
  return {
    sinks,
    showing: {
      hasStage: screen.stage.isThere,
      card: player.nowPlaying,
      file: screen.file ?? '',
      idle: idleNotice && [idleNotice.title, ...idleNotice.lines].join('. '),
    },
    group: factsOf(playing.group),
    version: VERSION,
    safeMode,
    hardwareCodecs: screen.hardwareCodecs,
    screens: screens?.list() ?? [],
    soundOutputs: (sound.outputs.listed ?? []).flatMap(({ device, label }) => (device ? label : [])),
  };
}
