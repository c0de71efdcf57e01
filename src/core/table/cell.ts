import { parseLights, readArgument, taking, type Argument } from '../card/arguments';
import { parseLanguage } from '../card/languages';
import { kindByName } from '../card/names';
import { closest, didYouMean } from '../card/suggest';
import { otherLights } from '../card/values';
import { quote, warning, type Place, type Report } from '../problem';
import { RAW_MESSAGES } from '../show/raw-messages';
import type { Control } from '../stage/visitor-controls';
import type { CellEffect } from './table';

export interface CellContext {
  /** The registry section that counters go to. */
  section: string;
  languages: string[];
  place: Place;
  report: Report;
}

/** What a cell says: a state's name, which may be empty, and what to do on the way. */
export interface Cell {
  name: string;
  effects: CellEffect[];
}

type Command = (argument: string, context: CellContext) => CellEffect | undefined;

function needing(what: string, act: Command): Command {
  return (argument, context) => {
    if (argument) return act(argument, context);
    context.report(
      warning('bad-value', `a command here has no ${what}, and is ignored. Put one between its brackets.`),
    );
    return undefined;
  };
}

const lights =
  (change: (listed: number[]) => { on: number[]; off: number[] }): Command =>
  (list, { report }) => ({ type: 'lights', ...change(parseLights(list, report)) });

const udpSend: Command = (text) => ({ type: 'send', via: 'udp', text });
const serialSend: Command = (text) => ({ type: 'send', via: 'serial', text });

const reading =
  (word: string, argument: Argument<CellEffect>): Command =>
  (text, { report }) =>
    readArgument(word, argument, text, report, 'command');

const control = (word: string, takes: string, controls: Record<string, Control>): Command =>
  reading(
    word,
    taking(
      takes,
      (text) => new Map(Object.entries(controls)).get(text.toLowerCase()),
      (chosen) => ({ type: 'control', control: chosen }),
    ),
  );

const language: Command = (text, { languages, report }) => {
  const code = /^(next)?$/i.test(text) ? 'next' : parseLanguage(text);
  if (code && languages.length && [...languages, 'next'].includes(code))
    return { type: 'control', control: `language:${code}` };
  const fix = languages.length
    ? `Name one of ${languages.join(', ')}, or next.`
    : 'Add a row such as LANGUAGES,en,de.';
  report(
    warning('bad-value', `${quote(text)} is not a language of this table, so the command is ignored. ${fix}`),
  );
  return undefined;
};

/** They run in this order, however they were written. */
const COMMANDS: Record<string, Command> = {
  counter: needing('key', (key, { section }) => ({ type: 'count', section, key })),
  gpiosOff: lights((off) => ({ on: [], off })),
  gpiosOn: lights((on) => ({ on, off: [] })),
  gpios: lights((on) => ({ on, off: otherLights(on) })),
  udpSend,
  serialSend,
  ...Object.fromEntries(
    Object.entries(RAW_MESSAGES).map(([name, { takes, parse }]) => [
      name,
      reading(
        name,
        taking(takes, parse, (message) => ({ type: 'send', ...message })),
      ),
    ]),
  ),
  language,
  subtitles: control('subtitles', 'on, off, size, or nothing to switch them', {
    '': 'subtitles',
    on: 'subtitles-on',
    off: 'subtitles-off',
    size: 'subtitle-size',
  }),
  volume: control('volume', 'up or down', { up: 'louder', down: 'quieter' }),
};

const EXECUTED: Record<string, Command> = {
  CopyRegistry: needing('file name', (file, { place }) => ({ type: 'export', file, place })),
  ...COMMANDS,
};

const NAMES = Object.keys(COMMANDS).join('|');
// `language(de).png` is a file's name.
const COMMAND_START = new RegExp(
  `(?:^(?![^()]*\\([^()]*\\)[^:()]*\\.\\w+\\s*(?::|$))|:)\\s*(?:(?:${NAMES})\\s*\\(|(?:udp|serial)Send\\s*:)`,
  'i',
);
const OPEN_COMMAND = new RegExp(`\\b(?:${NAMES}|CopyRegistry|Execute|random)\\s*\\([^()]*$`, 'i');

export const EXECUTE = /^execute(?:\s*\(\s*([a-z]+)\s*|\s+([a-z]+)\s*\()/i;

export const endsInsideCommand = (text: string): boolean => text.includes('(') && OPEN_COMMAND.test(text);

function known(word: string, commands: Record<string, Command>, report: Report): string | undefined {
  const names = Object.keys(commands);
  const name = names.find((each) => each.toLowerCase() === word.toLowerCase());
  if (name) return name;
  const fix = didYouMean(closest(word, names), `The commands here are ${names.join(', ')}.`);
  report(warning('unknown-command', `${quote(word)} is not a command, and is ignored. ${fix}`));
  return undefined;
}

/** Takes the argument in brackets, or the one after a colon that runs up to the next command. */
function takeArgument(text: string, report: Report): [argument: string, rest: string] {
  if (!text.startsWith('(')) {
    const next = text.slice(1).search(COMMAND_START);
    return next < 1 ? [text.slice(1), ''] : [text.slice(1, next + 1), text.slice(next + 1)];
  }
  const end = text.indexOf(')');
  if (end >= 0) return [text.slice(1, end), text.slice(end + 1)];
  report(
    warning(
      'bad-value',
      'a bracket here is not closed, so the command runs to the end of the cell. Add ")".',
    ),
  );
  return [text.slice(1), ''];
}

function parseCommands(text: string, context: CellContext): CellEffect[] {
  const { report } = context;
  const given = new Map<string, string>();
  for (let rest = text.trim(); rest;) {
    const [start, word] = /^[:\s]*([a-z]+)\s*(?=[(:])/i.exec(rest) ?? [];
    if (!start || !word) {
      report(
        warning(
          'unknown-command',
          `${quote(rest)} is not a command, and is ignored. Write one like :gpios(0;1).`,
        ),
      );
      break;
    }
    const [argument, after] = takeArgument(rest.slice(start.length), report);
    const name = known(word, COMMANDS, report);
    if (name && given.has(name))
      report(warning('repeated-command', `only the first ${name} of a cell counts. Remove the others.`));
    else if (name) given.set(name, argument.trim());
    rest = after.trim();
  }
  return Object.entries(COMMANDS).flatMap(([name, command]) => {
    const argument = given.get(name);
    return (argument === undefined ? undefined : command(argument, context)) ?? [];
  });
}

/** The name ends where a command starts. After a media file's name, a misspelt command ends it too. */
export function endOfName(text: string): number {
  const start = text.search(COMMAND_START);
  const slip = text.search(/:\s*[a-z]+\s*\(/i);
  const isSlip = slip > 0 && (start < 0 || slip < start) && kindByName(text.slice(0, slip).trim());
  return isSlip ? slip : start < 0 ? text.length : start;
}

export function parseCell(text: string, context: CellContext): Cell {
  if (!/[:(]/.test(text)) return { name: text, effects: [] };
  const execute = EXECUTE.exec(text);
  if (!execute) {
    const end = endOfName(text);
    return { name: text.slice(0, end).trim(), effects: parseCommands(text.slice(end), context) };
  }
  const [argument, rest] = takeArgument(`(${text.slice(execute[0].length)}`, context.report);
  const name = known(execute[1] ?? execute[2] ?? '', EXECUTED, context.report);
  const effect = name === undefined ? undefined : EXECUTED[name]?.(argument.trim(), context);
  return { name: '', effects: parseCommands(rest, context).concat(effect ?? []) };
}
