import type { Look } from '../card/look';
import type { Canvas } from '../card/video-mode';
import { LIMITS } from '../limits';
import type { Area } from '../media';
import { error, problemAt, quote, warning, type Problem } from '../problem';
import type { TextStyle, ZoneText } from '../show/drawings';
import { overlap } from '../stage/regions';
import type { Action, Line, Playlist, PlaylistShow } from './playlist';

const USUAL_STYLE: TextStyle = {
  foreground: [160, 160, 160, 255],
  background: [0, 0, 0, 255],
  font: null,
  backdrop: null,
  textArea: null,
};

const USUAL_CANVASES = [
  [1280, 720],
  [1024, 768],
  [1366, 768],
  [720, 1280],
  [1920, 1080],
  [1920, 1200],
  [1080, 1920],
  [3840, 2160],
  [2160, 3840],
] as const;

interface WrittenZone {
  head: Line;
  area: Area;
  text: ZoneText | undefined;
  lines: Line[];
}

/** For a playlist with no `videomode`: the first usual screen that holds every zone. */
function canvasAround(areas: Area[]): Canvas {
  const right = Math.max(1, ...areas.map(({ x, width }) => x + width));
  const bottom = Math.max(1, ...areas.map(({ y, height }) => y + height));
  const [width, height] = USUAL_CANVASES.find(([x, y]) => x >= right && y >= bottom) ?? [right, bottom];
  return { width, height, aspect: width / height };
}

function groupByZone(playlist: Playlist, problems: Problem[]): { before: Line[]; zones: WrittenZone[] } {
  const [before, zones] = [[] as Line[], [] as WrittenZone[]];
  for (const line of playlist) {
    const { action } = line;
    if (action.do === 'zone') zones.push({ head: line, area: action.area, text: action.text, lines: [] });
    else (zones.at(-1)?.lines ?? before).push(line);
  }
  const [tooMany] = zones.splice(LIMITS.zones);
  const message = `a playlist has at most ${LIMITS.zones} zones, so the rest of it is left out. Remove some.`;
  if (tooMany) problems.push(problemAt(tooMany.head.place, error('too-many-zones', message)));
  return { before, zones: zones.filter(({ area }) => area.width) };
}

const actionsOf = <Do extends Action['do']>(lines: Playlist, kind: Do): Extract<Action, { do: Do }>[] =>
  lines.flatMap(({ action }) => (action.do === kind ? [action as Extract<Action, { do: Do }>] : []));

/** These count wherever they stand, so they may stand in a zone of text too. */
const OF_WHOLE_SHOW: Action['do'][] = ['videoMode', 'ports', 'allow', 'debug', 'music', 'draw', 'screen'];
const WITHOUT_PLACE: Action['do'][] = ['refresh', 'nothing', ...OF_WHOLE_SHOW];

function findMisplaced(lines: Playlist, owner: ZoneText | 'media' | 'top', problems: Problem[]): void {
  const takesStrings = typeof owner === 'object' && 'words' in owner && 'lines' in owner.words;
  const whyNot = ({ do: kind }: Action): string | undefined => {
    if (kind === 'string')
      return takesStrings ? undefined : 'below a line such as DefineZone Text 0,600,1280,120';
    if (kind === 'style')
      return owner === 'media' ? 'in a Text, RSS or Clock zone, or before the first zone' : undefined;
    return typeof owner === 'object' && !WITHOUT_PLACE.includes(kind)
      ? 'in a zone that plays media'
      : undefined;
  };
  const told = new Set<Line['place']>();
  for (const { action, place, text } of lines) {
    const where = told.has(place) ? undefined : whyNot(action);
    if (!where) continue;
    told.add(place);
    problems.push(
      problemAt(place, warning('misplaced-line', `${quote(text)} does nothing here. Put it ${where}.`)),
    );
  }
}

function drawingLine(
  zone: WrittenZone & { text: ZoneText },
  depth: number,
  before: Playlist,
  all: Playlist,
): Line {
  const { head, area, lines } = zone;
  const changes = actionsOf([...before, ...lines], 'style').map(({ change }) => change);
  const style = changes.reduce<TextStyle>((sum, change) => ({ ...sum, ...change }), USUAL_STYLE);
  let { text } = zone;
  if (text.kind === 'text' && 'lines' in text.words)
    text = { ...text, words: { lines: actionsOf(lines, 'string').map((string) => string.text) } };
  const refresh = actionsOf([...all, ...before, ...lines], 'refresh').at(-1);
  if (text.kind === 'text' && 'feed' in text.words && refresh)
    text = { ...text, words: { ...text.words, refreshMs: refresh.ms } };
  return { ...head, action: { do: 'draw', id: depth, drawing: { ...text, area, depth, style } } };
}

/** Gives each zone of media a playlist of its own, with the defaults in front. The top playlist draws the others. */
export function splitZones(playlist: Playlist, problems: Problem[]): Pick<PlaylistShow, 'top' | 'zones'> {
  const { before, zones } = groupByZone(playlist, problems);
  const first = playlist.find(({ action }) => action.do === 'zone');
  if (!first) return { top: playlist, zones: [] };
  findMisplaced(before, 'top', problems);
  const setting = (head: Line, change: Partial<Look>): Line => ({ ...head, action: { do: 'look', change } });
  const naturalCanvas = canvasAround(zones.map(({ area }) => area));
  const defaults = before.filter(({ action }) => action.do === 'look' || action.do === 'shuffle');
  const isOverPictures = before.some(({ action }) => action.do === 'play' || action.do === 'call');
  const [drawn, played] = [[] as Line[], [] as PlaylistShow['zones']];
  for (const [index, zone] of zones.entries()) {
    const { head, area, text, lines } = zone;
    findMisplaced(lines, text ?? 'media', problems);
    if (text) {
      drawn.push(drawingLine({ ...zone, text }, index + 1, before, playlist));
      drawn.push(...lines.filter(({ action }) => OF_WHOLE_SHOW.includes(action.do)));
      continue;
    }
    const isSeeThrough = isOverPictures || zones.slice(0, index).some((under) => overlap(under.area, area));
    const own = setting(head, { naturalCanvas, area, isSeeThrough, viewMode: 2 });
    played.push({ top: [own, ...defaults, ...lines], depth: index + 1 });
  }
  return { top: [setting(first, { naturalCanvas }), ...drawn, ...before], zones: played };
}
