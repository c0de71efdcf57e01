import { isAddress } from '../card/names';
import { unquoted } from '../card/pasted-path';
import { MEDIA_KINDS } from '../media-kinds';
import { OVERLAY_IDS, USUAL_REFRESH_MS, type Drawing, type Words } from '../show/drawings';
import type { Corner } from '../stage/widgets';
import { findExtra, IGNORED, refuse, type FileCommand, type LineContext } from './file-commands';
import type { Action } from './playlist';

export const PICTURE = { noun: 'a picture', endings: MEDIA_KINDS.still.extensions.split(' ') };
const TEXT = { noun: 'a text file', endings: ['txt', 'xml', 'rss'] };

const CORNER = /(?:^|[\s,]+)(top|upper|bottom|lower)[\s_-]?(left|right)(?=$|[\s,])/i;
const HOURS = /(?:^|[\s,]+)(12|24)[\s-]?(?:h|hrs?|hours?)?(?=$|[\s,])/i;

function takeCorner(text: string, usual: Corner): [corner: Corner, rest: string] {
  const [whole, height = '', side = ''] = CORNER.exec(text) ?? [];
  if (!whole) return [usual, text];
  const corner = `${/^[tu]/i.test(height) ? 'top' : 'bottom'}-${side.toLowerCase()}` as Corner;
  return [corner, text.replace(whole, '').trim()];
}

/** A feed's address, a text file, or else the text itself. */
export async function readWords(text: string, context: LineContext): Promise<Words | undefined> {
  const name = unquoted(text);
  if (isAddress(name) && !/\s/.test(name)) return { feed: name, refreshMs: USUAL_REFRESH_MS };
  const isFile =
    /\.(txt|xml|rss|docx?|rtf)$/i.test(name) || (await context.files.find(name)).found === 'file';
  if (!isFile) return { lines: [name] };
  const file = await findExtra(name, TEXT, context);
  return file === undefined ? undefined : { file };
}

function overlay(
  id: number,
  read: (argument: string, context: LineContext) => Promise<Drawing | undefined> | Drawing | undefined,
): FileCommand {
  return async (argument, context): Promise<Action[]> => {
    const drawing = argument.toLowerCase() === 'off' ? null : await read(argument, context);
    return drawing === undefined ? IGNORED : [{ do: 'draw', id, drawing }];
  };
}

export const OVERLAY_COMMANDS: ReadonlyMap<string, FileCommand> = new Map(
  Object.entries({
    logo: overlay(OVERLAY_IDS.logo, async (argument, context) => {
      const [corner, name] = takeCorner(argument, 'top-left');
      if (!/\.\w+\W?$/.test(name)) {
        refuse('a picture and a corner, such as logo.png top-left, or off', argument, context);
        return undefined;
      }
      const file = await findExtra(name, PICTURE, context);
      return file === undefined ? undefined : { kind: 'logo', corner, file };
    }),
    clock: overlay(OVERLAY_IDS.clock, (argument, context) => {
      const [corner, rest] = takeCorner(argument, 'top-right');
      const hours = HOURS.exec(rest)?.[1];
      if (!rest.replace(HOURS, '').trim())
        return { kind: 'corner-clock', corner, hours: hours ? (Number(hours) as 12 | 24) : null };
      refuse('a corner and 12h or 24h, such as top-right 24h, or off', argument, context);
      return undefined;
    }),
    ticker: overlay(OVERLAY_IDS.ticker, async (argument, context) => {
      if (!argument) refuse('text, a text file, or off', argument, context);
      const words = argument ? await readWords(argument, context) : undefined;
      return words && { kind: 'ticker', words };
    }),
  }),
);
