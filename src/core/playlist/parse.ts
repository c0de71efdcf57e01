import { leavesCard, type CardFiles } from '../card/card-files';
import { extensionOf, kindByName } from '../card/names';
import { closest, didYouMean } from '../card/suggest';
import { error, problemAt, quote, warning, type Finding, type Problem } from '../problem';
import { COMMANDS, UNSUPPORTED_COMMANDS } from './commands';
import type { Action, Line } from './playlist';

type Report = (finding: Finding) => void;

const isPlaylist = (name: string): boolean => extensionOf(name) === 'bsp';
const looksLikeFile = (name: string): boolean => isPlaylist(name) || kindByName(name) !== undefined;

const useFile = (file: string): Action =>
  isPlaylist(file) ? { do: 'call', file } : { do: 'play', content: { file } };

async function explainAbsence(name: string, files: CardFiles): Promise<Finding> {
  const fix = didYouMean(await files.suggest(name), 'Copy it onto the card, or mend the name.');
  return error('missing-file', `there is no file ${quote(name)} on the card. ${fix}`);
}

async function explainUnknown(text: string, word: string, files: CardFiles): Promise<Finding> {
  if (extensionOf(text) === 'm3u8' || /^https?:\/\//i.test(text)) {
    return error(
      'not-played-yet',
      `streams are not played yet. Put a video file in place of ${quote(text)}.`,
    );
  }
  const suggestion =
    closest(word.replace(/[=:].*/, ''), [...COMMANDS.keys(), 'END']) ?? (await files.suggest(text));
  const fix = didYouMean(suggestion, 'If it is a comment, start it with "rem".');
  return warning('unknown-line', `${quote(text)} is neither a command nor a file on the card. ${fix}`);
}

function parseCommand(word: string, argument: string, report: Report): Action | undefined {
  const command = COMMANDS.get(word.toLowerCase());
  if (!command) return undefined;
  const action = command.parse(argument, report);
  if (action) return action;
  const given = argument ? `not ${quote(argument)}` : 'and here it has nothing';
  report(
    warning(
      'bad-value',
      `${word} takes ${command.takes}, ${given}. The line is ignored until that is mended.`,
    ),
  );
  return { do: 'nothing' };
}

/** A real file's name beats a comment or a command, so `rembrandt.bmp` and `stopwatch.mpg` play. */
async function parseLine(text: string, files: CardFiles, report: Report): Promise<Action | undefined> {
  const name = /^["“](.+)["”]$/.exec(text)?.[1] ?? text;
  const lookup = await files.find(name);
  if (lookup.found === 'file' && looksLikeFile(name)) return useFile(lookup.file);

  const word = text.split(/\s/, 1)[0] ?? '';
  if (/^rem/i.test(text)) {
    if (word === text && looksLikeFile(text))
      report({ ...(await explainAbsence(text, files)), severity: 'warning' });
    return undefined;
  }
  const command = parseCommand(word, text.slice(word.length).trim(), report);
  if (command) return command;
  const registry = /^displayregistry(?:-(.+))?$/i.exec(text);
  if (registry) return { do: 'play', content: { registrySection: registry[1] ?? null } };
  if (lookup.found === 'file') return useFile(lookup.file);

  const feature = UNSUPPORTED_COMMANDS.get(word.toLowerCase());
  if (feature) {
    report(
      warning('unsupported', `${word} is for ${feature}, which Vitrine does not play. The line is ignored.`),
    );
  } else if (lookup.found === 'outside') report(leavesCard(name));
  else if (looksLikeFile(name)) report(await explainAbsence(name, files));
  else report(await explainUnknown(text, word, files));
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
    const action = await parseLine(text, files, (finding) => problems.push(problemAt(place, finding)));
    if (action) lines.push({ action, place, text });
  }
  return lines;
}
