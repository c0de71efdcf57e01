import { readArgument } from '../card/arguments';
import type { CardFiles } from '../card/card-files';
import { extensionOf, isAddress, kindByName } from '../card/names';
import { closest, didYouMean } from '../card/suggest';
import { quote, reportAt, warning, type Finding, type Problem, type Report } from '../problem';
import { parseRegistryContent } from '../show/registry';
import { COMMANDS, UNSUPPORTED_COMMANDS } from './commands';
import type { Action, Line } from './playlist';

const isPlaylist = (name: string): boolean => extensionOf(name) === 'bsp';
const looksLikeFile = (name: string): boolean => isPlaylist(name) || kindByName(name) !== undefined;

const useFile = (file: string): Action =>
  isPlaylist(file) && !isAddress(file) ? { do: 'call', file } : { do: 'play', content: { file } };

async function explainUnknown(text: string, word: string, files: CardFiles): Promise<Finding> {
  const suggestion =
    closest(word.replace(/[=:].*/, ''), [...COMMANDS.keys(), 'END']) ?? (await files.suggest(text));
  const fix = didYouMean(suggestion, 'If it is a comment, start it with "rem".');
  return warning('unknown-line', `${quote(text)} is neither a command nor a file on the card. ${fix}`);
}

function parseCommand(word: string, argument: string, report: Report): Action | undefined {
  const command = COMMANDS.get(word.toLowerCase());
  return command && (readArgument(word, command, argument, report, 'line') ?? { do: 'nothing' });
}

/** A real file's name beats a comment or a command, so `rembrandt.bmp` and `stopwatch.mpg` play. */
async function parseLine(text: string, files: CardFiles, report: Report): Promise<Action | undefined> {
  const name = /^["“](.+)["”]$/.exec(text)?.[1] ?? text;
  const lookup = await files.findPlayable(name);
  if (lookup.found === 'file' && looksLikeFile(name)) return useFile(lookup.file);

  const word = text.split(/\s/, 1)[0] ?? '';
  if (/^rem/i.test(text)) {
    if (word === text && looksLikeFile(text))
      report({ ...(await files.explain(text, lookup)), severity: 'warning' });
    return undefined;
  }
  const command = parseCommand(word, text.slice(word.length).trim(), report);
  if (command) return command;
  const registry = parseRegistryContent(text);
  if (registry) return { do: 'play', content: registry };
  if (lookup.found === 'file') return useFile(lookup.file);

  const feature = UNSUPPORTED_COMMANDS.get(word.toLowerCase());
  if (feature) {
    report(
      warning('unsupported', `${word} is for ${feature}, which Vitrine does not play. The line is ignored.`),
    );
  } else if (lookup.found === 'outside' || looksLikeFile(name)) {
    report(await files.explain(name, lookup));
  } else report(await explainUnknown(text, word, files));
  return undefined;
}

export async function parsePlaylist(
  file: string,
  texts: string[],
  files: CardFiles,
  problems: Problem[],
): Promise<Line[]> {
  const lines: Line[] = [];
  for (const [index, text] of texts.entries()) {
    if (text === 'END') break;
    if (!text) continue;
    const place = { file, line: index + 1 };
    const action = await parseLine(text, files, reportAt(place, problems));
    if (action) lines.push({ action, place, text });
  }
  return lines;
}
