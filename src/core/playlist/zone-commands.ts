import { parseLanguage } from '../card/languages';
import { unquoted } from '../card/pasted-path';
import { closest, didYouMean } from '../card/suggest';
import { parseColour, parseDurationMs, parseWhole } from '../card/values';
import { LIMITS } from '../limits';
import type { Area } from '../media';
import { quote, warning } from '../problem';
import type { TextLayout, TextStyle, ZoneText } from '../show/drawings';
import { FONT_TYPES } from '../stage/messages';
import { ALIGNMENTS, MOST_TEXT_LINES, TEXT_MODES } from '../stage/widgets';
import { findExtra, IGNORED, refuse, type FileCommand, type LineContext } from './file-commands';
import { PICTURE, readWords } from './overlay-commands';
import type { Action } from './playlist';

const MEDIA_ZONES = ['VideoOrImages', 'Video', 'Images', 'StaticImage', 'Page'];
const ZONE_TYPES = [...MEDIA_ZONES, 'Clock', 'Text', 'RSS'];
const AREA = /^(-?\d{1,5})[\s,]+(-?\d{1,5})[\s,]+(\d{1,5})[\s,]+(\d{1,5})(?:[\s,]+|$)/;
const FONT = { noun: 'a TrueType, OpenType or WOFF file', endings: FONT_TYPES };

function takeArea(text: string): [area: Area, rest: string] | undefined {
  const [whole, ...numbers] = AREA.exec(text) ?? [];
  const [x = 0, y = 0, width, height] = numbers.map(Number);
  return whole && width && height ? [{ x, y, width, height }, text.slice(whole.length)] : undefined;
}

function parseLayout(words: string[]): TextLayout | undefined {
  const [lines = '1', mode = '1', pause = '5', turns = '0', side = '0', ...more] = words;
  const layout = {
    lineCount: parseWhole(lines, MOST_TEXT_LINES) || undefined,
    mode: TEXT_MODES[parseWhole(mode) ?? -1],
    pauseMs: parseDurationMs(pause, 1000),
    quarterTurns: parseWhole(turns, 3),
    alignment: ALIGNMENTS[parseWhole(side) ?? -1],
  };
  return more.length || Object.values(layout).includes(undefined) ? undefined : (layout as TextLayout);
}

const wordsIn = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

/** What is wrong with its parameters is told, and the zone is still there, so that its lines stay its own. */
async function readText(type: string, rest: string, context: LineContext): Promise<ZoneText> {
  if (type === 'Clock') {
    if (!/^[01]?$/.test(rest)) refuse('1 for the time or 0 for the date after a clock', rest, context);
    return { kind: 'clock', shows: rest === '0' ? 'date' : 'time' };
  }
  const [, numbers = '', source = ''] =
    type === 'RSS' ? (/^((?:[\d.]+[\s,]+){0,3})(.*)$/.exec(rest) ?? []) : ['', rest];
  const layout = parseLayout(wordsIn(numbers));
  if (!layout)
    refuse(
      'lines, a mode from 0 to 3 and seconds, and then perhaps quarter turns and an alignment from 0 to 2',
      numbers,
      context,
    );
  const feed = source ? await readWords(source, context) : undefined;
  const isFeed = feed && !('lines' in feed);
  if (type === 'RSS' && (!source || (feed && !isFeed)))
    refuse("a feed's address, such as https://example.org/news.xml", source, context);
  return {
    kind: 'text',
    words: isFeed ? feed : { lines: [] },
    ...((layout ?? parseLayout([])) as TextLayout),
  };
}

/** A zone that cannot be placed has no size. Its lines are then left out. */
const NOWHERE: Action[] = [{ do: 'zone', area: { x: 0, y: 0, width: 0, height: 0 } }];

const defineZone: FileCommand = async (argument, context) => {
  const [, written = '', numbers = ''] = /^([a-z]*)[\s,]*(.*)$/i.exec(argument) ?? [];
  const type = ZONE_TYPES.find((one) => one.toLowerCase() === written.toLowerCase());
  const [area, rest = ''] = takeArea(numbers) ?? [];
  if (!type || !area) {
    const fix = type
      ? 'After its type, give x,y,width,height in pixels, such as 0,0,1280,600.'
      : didYouMean(closest(written, ZONE_TYPES), `The types are ${ZONE_TYPES.join(', ')}.`);
    const message = `${quote(argument)} is not a zone, so the lines up to the next zone are left out. ${fix}`;
    context.report({ ...warning('bad-zone', message), severity: 'error' });
    return NOWHERE;
  }
  if (!MEDIA_ZONES.includes(type)) return [{ do: 'zone', area, text: await readText(type, rest, context) }];
  const lookup = rest ? await context.files.findPlayable(unquoted(rest)) : undefined;
  if (lookup?.found === 'file')
    return [
      { do: 'zone', area },
      { do: 'play', content: { file: lookup.file } },
    ];
  if (lookup) context.report(await context.files.explain(rest, lookup));
  return [{ do: 'zone', area }];
};

const styling =
  <T>(
    takes: string,
    parse: (text: string) => T | undefined,
    change: (value: T) => Partial<TextStyle>,
  ): FileCommand =>
  (argument, context) => {
    const value = parse(argument);
    return value === undefined ? refuse(takes, argument, context) : [{ do: 'style', change: change(value) }];
  };

const COLOUR = 'red:green:blue, each 0 to 255';

export const ZONE_COMMANDS: ReadonlyMap<string, FileCommand> = new Map(
  Object.entries({
    enablezones: () => IGNORED,
    definezone: defineZone,
    string: (text) => [{ do: 'string', text: text.slice(0, LIMITS.stringLength) }],
    foregroundtextcolor: styling(COLOUR, parseColour, (foreground) => ({ foreground })),
    backgroundtextcolor: styling(COLOUR, parseColour, (background) => ({ background })),
    safetextregion: styling('x,y,width,height', takeArea, ([textArea]) => ({ textArea })),
    language: styling('a language, such as German or de', parseLanguage, (language) => ({ language })),
    async font(name, context) {
      const font = /^system$/i.test(name) ? null : await findExtra(name, FONT, context);
      return font === undefined ? IGNORED : [{ do: 'style', change: { font } }];
    },
    async backgroundbitmap(argument, context) {
      const [, name = '', stretch] = /^(.*?)(?:[\s,]([01]))?$/.exec(argument) ?? [];
      const file = await findExtra(name.trim(), PICTURE, context);
      return file ? [{ do: 'style', change: { backdrop: { file, isStretched: stretch === '1' } } }] : IGNORED;
    },
  } satisfies Record<string, FileCommand>),
);
