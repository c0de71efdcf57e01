import { readArgument } from '../card/arguments';
import type { CardFiles } from '../card/card-files';
import { findMedia, isPattern } from '../card/folder-media';
import { extensionOf, isAddress, kindByName } from '../card/names';
import { unquoted } from '../card/pasted-path';
import { closest, didYouMean } from '../card/suggest';
import { BadTime } from '../hours/parse-dates';
import { isSoundOnly } from '../media-kinds';
import { error, quote, reportAt, warning, type Finding, type Place, type Report } from '../problem';
import type { Loading } from '../show/contents';
import { parseRegistryContent } from '../show/registry';
import { ADDED_COMMANDS, COMMANDS, LIVE_VIDEO_COMMANDS } from './commands';
import type { FileCommand } from './file-commands';
import { OVERLAY_COMMANDS } from './overlay-commands';
import { pagesOf, type Action, type Line, type Terms } from './playlist';
import { parseTerms, TERM_START } from './terms';
import { ZONE_COMMANDS } from './zone-commands';

const MUSIC = 'music';
const MOST_SPLITS = 8;
const WORDS = [
  ...COMMANDS.keys(),
  ...ADDED_COMMANDS.keys(),
  ...OVERLAY_COMMANDS.keys(),
  ...ZONE_COMMANDS.keys(),
  MUSIC,
  'END',
];

const isPlaylist = (name: string): boolean => extensionOf(name) === 'bsp' && !isAddress(name);
const looksLikeFile = (name: string): boolean =>
  isPlaylist(unquoted(name)) || kindByName(unquoted(name)) !== undefined;
const looksLikeFolder = (name: string): boolean =>
  /^\S*[/\\]$|\S[/\\]$/.test(unquoted(name)) || (isPattern(name) && /[/\\.]\S/.test(name));

/** A name as a line has it, with the terms that follow. */
interface Reading {
  name: string;
  terms: string;
}

/** The first has no terms. */
function readingsOf(text: string): Reading[] {
  const splits = [...text.matchAll(TERM_START)].slice(0, MOST_SPLITS).reverse();
  return [
    { name: text, terms: '' },
    ...splits.map(({ index }) => ({ name: text.slice(0, index), terms: text.slice(index) })),
  ];
}

/** The files that a name stands for. Undefined if it names no file, folder or pattern of the card. */
async function filesNamed(name: string, files: CardFiles): Promise<string[] | undefined> {
  const lookup = await files.findPlayable(name);
  return lookup.found === 'file' ? [lookup.file] : findMedia(name, files);
}

/** Turns one line into what it does. A folder or a PDF gives an action for each of its pictures. */
class LineParser {
  private readonly word: string;
  private readonly argument: string;

  constructor(
    private readonly text: string,
    private readonly loading: Loading,
    private readonly report: Report,
    private readonly hasZones: boolean,
  ) {
    this.word = text.split(/\s/, 1)[0] ?? '';
    this.argument = text.slice(this.word.length).trim();
  }

  /** A real file's name beats a comment or a command, so `rembrandt.bmp` and `stopwatch.mpg` play. */
  async parse(): Promise<Action[]> {
    const { text, word, argument, report } = this;
    const { files } = this.loading;
    const readings = readingsOf(text);
    // An address would take its terms for a part of itself.
    for (const { name, terms } of isAddress(text) ? [...readings].reverse() : readings) {
      const lookup = await files.findPlayable(isAddress(unquoted(name)) ? unquoted(name) : name);
      if (lookup.found === 'file' && looksLikeFile(name)) return this.play([lookup.file], terms);
    }
    const lookup = await files.findPlayable(text);
    const isComment = /^rem/i.test(text) && !(looksLikeFolder(word) && (await findMedia(word, files)));
    if (isComment && word === text && looksLikeFile(text))
      report({ ...(await files.explain(text, lookup)), severity: 'warning' });
    if (isComment) return [];

    const key = word.toLowerCase();
    const command = COMMANDS.get(key) ?? (lookup.found === 'file' ? undefined : ADDED_COMMANDS.get(key));
    if (command) return [readArgument(word, command, argument, report, 'line') ?? { do: 'nothing' }];
    const fileCommand = lookup.found === 'file' ? undefined : this.fileCommand(key);
    if (fileCommand) return fileCommand(argument, { word, files, report });
    const registry = parseRegistryContent(text);
    if (registry) return [{ do: 'play', content: registry }];
    const isMusicCommand = key === MUSIC && argument && !looksLikeFolder(text);
    const played = await this.playFolder(isMusicCommand ? readings.slice(0, 1) : readings);
    if (played) return played;
    if (key === MUSIC) return this.music();
    report(
      await this.explain(readings.findLast(({ name }) => looksLikeFile(name) || looksLikeFolder(name))?.name),
    );
    return [];
  }

  /** `clock tower.jpg` is a picture that is missing, and so is `string quartet.mp3`. */
  private fileCommand(key: string): FileCommand | undefined {
    if (key === 'clock' && looksLikeFile(this.text)) return undefined;
    return OVERLAY_COMMANDS.get(key) ?? (this.hasZones ? ZONE_COMMANDS.get(key) : undefined);
  }

  /** A pattern could take its terms for a part of itself, so a reading that finds nothing counts last. */
  private async playFolder(readings: Reading[]): Promise<Action[] | undefined> {
    let empty: string | undefined;
    for (const { name, terms } of readings) {
      const named = await filesNamed(name, this.loading.files);
      if (named?.length) return this.play(named, terms);
      if (named) empty = name;
    }
    if (empty === undefined) return undefined;
    const message = `${quote(empty)} holds no picture, video or sound. Copy them into it, or mend the name.`;
    this.report(error('missing-file', message));
    return [];
  }

  private async play(named: string[], written: string): Promise<Action[]> {
    let terms: Terms;
    try {
      terms = parseTerms(written);
      if (written && named.some(isPlaylist))
        throw new BadTime('a playlist takes no time or date. Put them on its own lines.');
    } catch (thrown) {
      if (!(thrown instanceof BadTime)) throw thrown;
      this.report(error('bad-time', `${thrown.message} The line is left out.`));
      return [];
    }
    const actions: Action[] = [];
    for (const whole of named) {
      if (isPlaylist(whole)) actions.push({ do: 'call', file: whole });
      else
        for (const file of await pagesOf(whole, this.loading.media))
          actions.push({ do: 'play', content: { file }, ...terms });
    }
    return actions;
  }

  private async music(): Promise<Action[]> {
    const { argument, report } = this;
    const { files } = this.loading;
    const named = argument ? await filesNamed(argument, files) : [];
    const sounds = named?.filter((file) => isSoundOnly({ kind: kindByName(file) })) ?? [];
    if (sounds.length || argument.toLowerCase() === 'off') return [{ do: 'music', files: sounds }];
    if (named)
      report(
        warning(
          'bad-value',
          'music takes a sound file, a folder of them, or off. The line is ignored until that is mended.',
        ),
      );
    else report({ ...(await files.explain(argument, await files.find(argument))), code: 'missing-music' });
    return [{ do: 'nothing' }];
  }

  /** `name` is the part of it that seems to be meant as a file or folder. */
  private async explain(name: string | undefined): Promise<Finding> {
    const { text, word, argument } = this;
    const { files } = this.loading;
    if (LIVE_VIDEO_COMMANDS.includes(word.toLowerCase()))
      return warning(
        'unsupported',
        `${word} is for live video, which Vitrine does not play. The line is ignored.`,
      );
    if (ZONE_COMMANDS.has(word.toLowerCase()) && !name)
      return warning(
        'misplaced-line',
        `${word} is for zones, and does nothing here. Only a playlist that no other calls has zones, each after a DefineZone line.`,
      );
    const joined = text.split(/[\s=:]+/, 2).join('');
    const meant =
      closest(word.replace(/[=:].*/, ''), WORDS) ?? WORDS.find((one) => one === joined.toLowerCase());
    const lookup = await files.find(name ?? text);
    if (meant && argument && (await filesNamed(argument, files)))
      return warning('unknown-line', `${quote(word)} is not a command. ${didYouMean(meant, '')}`);
    if (name && looksLikeFolder(name) && lookup.found !== 'outside')
      return error(
        'missing-file',
        `there is no folder for ${quote(name)} on the card. Copy it onto the card, or mend the name.`,
      );
    if (name ?? lookup.found === 'outside') return files.explain(unquoted(name ?? text), lookup);
    const fix = didYouMean(meant ?? (await files.suggest(text)), 'If it is a comment, start it with "rem".');
    return warning('unknown-line', `${quote(text)} is neither a command nor a file on the card. ${fix}`);
  }
}

export async function parseLine(
  text: string,
  place: Place,
  loading: Loading,
  hasZones = false,
): Promise<Line[]> {
  const actions = await new LineParser(text, loading, reportAt(place, loading.problems), hasZones).parse();
  return actions.map((action) => ({ action, place, text }));
}

/** Only a playlist that `isTop` may have zones. */
export async function parsePlaylist(
  file: string,
  texts: string[],
  loading: Loading,
  isTop: boolean,
): Promise<Line[]> {
  const lines: Line[] = [];
  const hasZones = isTop && texts.some((text) => /^definezone\b/i.test(text));
  for (const [index, text] of texts.entries()) {
    if (text === 'END') break;
    for (const line of text ? await parseLine(text, { file, line: index + 1 }, loading, hasZones) : [])
      lines.push(line);
  }
  return lines;
}
