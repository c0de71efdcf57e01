import { kindByName } from '../card/names';
import { csvText } from '../csv-text';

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
function tableOf(files: string[]): Starter {
  const stills = files.filter((file) => kindByName(file) === 'still');
  const menu = stills.find((file) => /menu|home|start|index/i.test(file)) ?? stills[0] ?? files[0] ?? '';
  const ends = (['video', 'audio'] as const).filter((kind) =>
    files.some((file) => kindByName(file) === kind),
  );
  const rows = files
    .filter((file) => file !== menu)
    .map((file) => {
      const backFrom = (kind: string): string => (kindByName(file) === kind ? plainly(menu) : '');
      return ['STATE', plainly(file), plainly(menu), backFrom('still'), ...ends.map(backFrom)];
    });
  const events = ['EVENTS', '', 'elo:0:0:1024:768', 'timeout:30', ...ends.map((kind) => `${kind}end`)];
  const first = ['STATE', plainly(menu), ...events.slice(2).map(() => '')];
  return { file: 'autoplay.csv', text: csvText([events, first, ...rows]) };
}

export const STARTERS = { playlist: playlistOf, table: tableOf };
