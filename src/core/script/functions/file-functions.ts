import { isAddress } from '../../card/names';
import { SCRIPT_LIMITS } from '../../limits';
import { List } from '../machine/containers';
import { native, text, type Native, type Reader } from '../machine/native';
import type { ScriptRuntime } from '../runtime/runtime';
import { lowerCase, textOf } from '../values/bytes';
import { wildcard } from './wildcard';

/** No real path is longer, and one that is cut short is as missing as it was. */
const LONGEST_PATH = 4096;

/** What a string says, of a name, an address or the like. */
export const words: Reader<string> = (value) => textOf(text(value).slice(0, LONGEST_PATH));

/** As on the original, `..` at the top of the card stays there. Later players also call the card /storage/sd. */
export function onCard(written: string): string {
  if (isAddress(written) || !/\.\.|^\/storage\//i.test(written)) return written;
  const [, drive = '', rest = ''] = /^(\w+:)?(.*)$/s.exec(written.replace(/^\/storage\/(\w+)/i, '$1:')) ?? [];
  const parts: string[] = [];
  for (const part of rest.split(/[/\\]/))
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  return (drive && `${drive}/`) + parts.join('/');
}

export const path: Reader<string> = (value) => onCard(words(value));

async function namesIn({ card, encoding }: ScriptRuntime, folder: string): Promise<string[]> {
  return (await card.reading.list(folder)).map((name) => encoding.stringOf(name));
}

export const FILE_FUNCTIONS: Native<ScriptRuntime>[] = [
  native(
    'ReadAsciiFile(path)',
    [path],
    'The whole file as a string, or "" if the file is missing.',
    async ({ card }, file) => (await card.reading.read(file, 0, SCRIPT_LIMITS.stringBytes + 1)) ?? '',
  ),
  native('WriteAsciiFile(path, s)', [path, text], 'Replaces the file in one step.', ({ card }, file, bytes) =>
    card.changing.replace(file, bytes),
  ),
  native('DeleteFile(path)', [path], 'Deletes the file.', ({ card }, file) =>
    card.changing.remove(file, 'file'),
  ),
  native('CopyFile(from, to)', [path, path], 'Copies a file.', ({ card }, from, to) =>
    card.changing.copy(from, to),
  ),
  native('MoveFile(from, to)', [path, path], 'Moves or renames a file.', ({ card }, from, to) =>
    card.changing.move(from, to),
  ),
  native('CreateDirectory(path)', [path], 'Makes one folder.', ({ card }, folder) =>
    card.changing.makeFolder(folder),
  ),
  native('DeleteDirectory(path)', [path], 'Deletes a folder with all that is in it.', ({ card }, folder) =>
    card.changing.remove(folder, 'folder'),
  ),
  native(
    'ListDir(path)',
    [path],
    'An roList of the names in a folder, in order and in lower case.',
    async (runtime, folder) => new List('roList', (await namesIn(runtime, folder)).map(lowerCase)),
  ),
  native(
    'MatchFiles(path, pattern)',
    [path, text],
    'An roList of the names in a folder that fit the pattern, in any case. It may use `*`, `?`, `[a-c]` and `[^a]`.',
    async (runtime, folder, pattern) => {
      const fits = wildcard(lowerCase(pattern));
      return new List(
        'roList',
        (await namesIn(runtime, folder)).filter((name) => fits(lowerCase(name))),
      );
    },
  ),
  native(
    'MapFilenameToNative(path)',
    [text],
    'The path as later players write it for a page, such as /storage/sd/a.png.',
    (_, file) => `/storage/sd/${file.replace(/^(\w+:)?[/\\]*/, '')}`,
  ),
  native(
    'GetDefaultDrive()',
    [],
    'The drive that was last set, or at first "CF:/", and "SD:/" for a script of a later player.',
    (runtime) => runtime.defaultDrive,
  ),
  native(
    'SetDefaultDrive(drive)',
    [text],
    'Takes CF, SD or ATA, which are all the card.',
    (runtime, drive) => {
      const name = /^(cf|sd|ata):?[/\\]?$/i.exec(drive)?.[1];
      if (name) runtime.defaultDrive = `${name.toUpperCase()}:/`;
      return name !== undefined;
    },
  ),
];
