import { OFF } from '../schedule/schedule';
import { describeSize } from '../size';
import type { Rows } from '../stage/operator';
import type { ContentState, DisplayState, Health } from './status';

function describeUptime(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  return `${Math.floor(minutes / 1440)} d ${Math.floor(minutes / 60) % 24} h ${minutes % 60} min`;
}

export const asWritten = (localTime: string): string => localTime.replace('T', ' ');

export function describeContent({ newest, fetching, waiting }: ContentState, playing: number | null): string {
  const now = playing ? `Revision ${playing}` : newest && !waiting ? `Revision ${newest} is stored` : '';
  const coming = fetching
    ? `Fetching revision ${fetching.revision}: ${Math.round(fetching.share * 100)}%`
    : waiting &&
      `Revision ${waiting.revision} ${waiting.from ? `plays from ${asWritten(waiting.from)}` : 'waits for the visitor'}`;
  return [now, coming].filter(Boolean).join('. ') || 'Nothing has arrived yet';
}

function describeDisplay({ wanted, projector }: DisplayState): string {
  if (!projector) return wanted;
  const { power, lampHours, filterHours, errors } = projector;
  return [
    `projector ${power}`,
    ...(lampHours.length ? [`lamp ${lampHours.join(' and ')} h`] : []),
    ...(filterHours === null ? [] : [`filter ${filterHours} h`]),
    ...errors,
  ].join(', ');
}

/** A player's health in the words of the operator screen, the fleet's page and `vitrine status`. */
export function statusRows(health: Health): Rows {
  const {
    card,
    playing,
    nextChange: next,
    content,
    display,
    sync,
    freeDiskBytes,
    uptimeSeconds,
    version,
  } = health;
  const rows: [string, string | null][] = [
    ['Card', card],
    ['Playing', playing ?? 'nothing'],
    [
      'Next change',
      next && `${asWritten(next.time)}: ${next.file === OFF ? 'the screen goes off' : next.file}`,
    ],
    ['Published card', content && describeContent(content, health.revision)],
    [
      'Display',
      display && (display.way !== 'monitor' || display.wanted === 'off') ? describeDisplay(display) : null,
    ],
    [
      'Group',
      sync && `${sync.group}, ${sync.leads ? 'leading' : 'following'}, with ${sync.members - 1} more`,
    ],
    ['Address', health.addresses.join(', ') || 'no network'],
    ['Free disk', freeDiskBytes === null ? null : describeSize(freeDiskBytes)],
    ['Running for', uptimeSeconds === null ? null : describeUptime(uptimeSeconds)],
    ['Version', version && `Vitrine ${version}`],
  ];
  return rows.filter((row): row is Rows[0] => row[1] !== null);
}
