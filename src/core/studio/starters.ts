import { kindByName } from '../card/names';
import { csvText } from '../csv-text';
import type { CardMedia } from '../media';
import { MEDIA_KINDS } from '../media-kinds';
import { DEFAULT_GRID } from '../stage/regions';

export interface Starter {
  file: string;
  text: string;
}

/** A spreadsheet would run a cell that starts with a sign, and every reader trims spaces. */
const plainly = (file: string): string => (/^[\s=+\-@"“]/.test(file) ? `./${file}` : file);

function playlistOf(files: string[]): Starter {
  const head = [
    'rem One file on each line. Each picture stays for slideinterval seconds.',
    'slideinterval 5',
  ];
  return { file: 'autoplay.bsp', text: [...head, ...files.map(plainly), ''].join('\r\n') };
}

/** A menu, and a state for each other file that leads back to it. The menu's regions are left to be drawn. */
async function tableOf(files: string[], cardMedia: CardMedia): Promise<Starter> {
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

export const STARTERS = { playlist: playlistOf, table: tableOf };
