import type { Pattern } from '../../core/stage/operator';
import { settingsOfScreen, wallOf, type Settings } from '../settings/settings-table';
import type { Group } from '../sync/group';
import type { Screen } from './screen';

const LONGEST_MS = 60_000;

function patternOf({ index }: Screen, { report, joined }: Group, settings: Settings): Pattern {
  const wall = wallOf(settingsOfScreen(settings, index));
  const role = joined?.link
    ? `${joined.member.leads ? 'Leads' : 'Follows in'} the group ${joined.name}`
    : 'In no group';
  return {
    title: wall ? `Tile ${wall.tile + 1}` : `Screen ${settings['sync.firstScreen'] + index}`,
    lines: [`${report.name}, output ${index + 1}`, role],
  };
}

/** Has every screen show its name and the pattern, when any player of the group asks for that. */
export function identifyOnRequest(group: Group, screens: () => Screen[], settings: () => Settings): void {
  let timer: NodeJS.Timeout | undefined;
  const show = (isOn: boolean): void => {
    for (const screen of screens())
      screen.stage.send({ type: 'pattern', pattern: isOn ? patternOf(screen, group, settings()) : null });
  };
  group.identifyings.add((ms) => {
    if (ms <= 0) return;
    clearTimeout(timer);
    show(true);
    timer = setTimeout(() => show(false), Math.min(LONGEST_MS, ms)).unref();
  });
}
