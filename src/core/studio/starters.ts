import { languageOfCode } from '../card/languages';
import { kindByName } from '../card/names';
import { csvText } from '../csv-text';
import type { CardMedia } from '../media';
import { MEDIA_KINDS } from '../media-kinds';
import { topFiles } from '../playlist/bare-folder';
import type { Loading } from '../show/contents';
import { DEFAULT_GRID } from '../stage/regions';

export interface Starter {
  file: string;
  text: string;
}

/** A spreadsheet would run a cell that starts with a sign, and every reader trims spaces. */
export const plainly = (file: string): string => (/^[\s=+\-@"“]/.test(file) ? `./${file}` : file);

/** `menu.de.png` stands in for `menu.png`, and needs no line or state of its own. */
function withoutStandIns(files: string[]): string[] {
  const all = new Set(files);
  return files.filter((file) => {
    const [, stem, code = '', ending] = /^(.*)\.([\w-]+)(\.\w+)$/.exec(file) ?? [];
    return !(stem && languageOfCode(code) && all.has(stem + (ending ?? '')));
  });
}

function playlistOf(files: string[], music: boolean): Starter {
  const head = [
    'rem One file on each line. Each picture stays for slideinterval seconds.',
    'slideinterval 5',
    ...(music ? ['music music/'] : []),
  ];
  return { file: 'autoplay.bsp', text: [...head, ...files.map(plainly), ''].join('\r\n') };
}

/** A menu, and a state for each other file that leads back to it. The menu's regions are left to be drawn. */
async function tableOf(all: string[], cardMedia: CardMedia): Promise<Starter> {
  const files = withoutStandIns(all);
  const stills = files.filter((file) => kindByName(file) === 'still');
  const menu = stills.find((file) => /menu|home|start|index/i.test(file)) ?? stills[0] ?? files[0] ?? '';
  const { media } = await cardMedia.inspect(menu);
  // On a grid of the artwork's own pixels, a circle is round.
  const size = media && 'size' in media ? media.size : DEFAULT_GRID;
  const [width, height] = [Math.round(size.width), Math.round(size.height)];
  const ends = Object.entries(MEDIA_KINDS).flatMap(([kind, { endEvent }]) =>
    endEvent && files.some((file) => kindByName(file) === kind) ? { kind, endEvent } : [],
  );
  const rows = files
    .filter((file) => file !== menu)
    .map((file) => {
      const backFrom = (kind: string): string => (kindByName(file) === kind ? plainly(menu) : '');
      return [
        'STATE',
        plainly(file),
        plainly(menu),
        backFrom('still'),
        ...ends.map(({ kind }) => backFrom(kind)),
      ];
    });
  const events = [
    'EVENTS',
    '',
    `elo:0:0:${width}:${height}`,
    'timeout:30',
    ...ends.map(({ endEvent }) => endEvent),
  ];
  const first = ['STATE', plainly(menu), ...events.slice(2).map(() => '')];
  return {
    file: 'autoplay.csv',
    text: csvText([['TOUCHGRID', `${width}x${height}`], events, first, ...rows]),
  };
}

/** For the media in the top folder. Undefined if there are none. */
export async function starterOf(kind: 'playlist' | 'table', card: Loading): Promise<Starter | undefined> {
  const { media } = await topFiles({ ...card, problems: [] });
  if (!media.length) return undefined;
  return kind === 'table'
    ? tableOf(media, card.media)
    : playlistOf(media, (await card.files.folder('music')) !== undefined);
}
