import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runChild } from '../system/child-process';

// All goes through .reg files. They keep a value's type and every letter, where what reg.exe prints keeps neither.

export const MACHINE = 'HKEY_LOCAL_MACHINE';
/** Stands for the kiosk user's own part, wherever that is loaded. */
export const KIOSK_USERS = 'HKEY_CURRENT_USER';

/** By full path, as in `KEY\NAME`. Null is a value that must not be there. */
export type Values = Record<string, string | number | null>;

/** Holds what each changed value was before, under that value's path. Only administrators can write there. */
const EARLIER = `${MACHINE}\\SOFTWARE\\Vitrine\\Before the kiosk v1`;
/** How `EARLIER` notes that there was no such value. */
const ABSENT = 'hex(0):';
const REMOVE = '-';

export const reg = (...args: string[]): Promise<string> => runChild('reg', args, { timeoutMs: 60_000 });

export const hasKey = (key: string): Promise<boolean> =>
  reg('query', key).then(
    () => true,
    () => false,
  );

const quoted = (text: string): string => `"${text.replace(/[\\"]/g, '\\$&')}"`;

function dataOf(value: Values[string]): string {
  if (value === null) return REMOVE;
  return typeof value === 'number' ? `dword:${value.toString(16).padStart(8, '0')}` : quoted(value);
}

function split(path: string): [key: string, name: string] {
  const at = path.lastIndexOf('\\');
  return [path.slice(0, at), path.slice(at + 1)];
}

async function withRegFile<Result>(use: (path: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'vitrine-'));
  try {
    return await use(join(folder, 'values.reg'));
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** A key's own values, each with its data as a .reg file writes it. */
async function readKey(key: string): Promise<Map<string, string>> {
  if (!(await hasKey(key))) return new Map();
  const text = await withRegFile(async (path) => {
    await reg('export', key, path, '/y');
    return readFile(path, 'utf16le');
  });
  const own = text.split(/^\[HKEY_.*\]\r?$/m)[1] ?? '';
  const values = own.replace(/,\\\r?\n */g, ',').matchAll(/^"((?:[^"\\]|\\.)*)"=("(?:[^"\\]|\\.)*"|.*)/gm);
  return new Map([...values].map(([, name = '', data = '']) => [name.replace(/\\(.)/g, '$1'), data]));
}

const entry = (key: string, name: string, data: string): string => `[${key}]\r\n${quoted(name)}=${data}\r\n`;

/**
 * Makes `wanted` the kiosk's whole set of values. What a value was before is noted when it is first changed, and put
 * back when it is no longer wanted, so an empty set undoes all. `usersKey` is undefined if that user is gone.
 */
export async function setKioskValues(wanted: Values, usersKey: string | undefined): Promise<void> {
  const placeOf = (path: string): [key: string, name: string] =>
    split(path.replace(KIOSK_USERS, () => usersKey ?? ''));
  const earlier = await readKey(EARLIER);
  const keys = new Map<string, Map<string, string>>();
  const entries: string[] = [];
  for (const [path, value] of Object.entries(wanted)) {
    const [key, name] = placeOf(path);
    if (!earlier.delete(path)) {
      if (!keys.has(key)) keys.set(key, await readKey(key));
      const present = [...(keys.get(key) ?? [])].find(
        ([other]) => other.toLowerCase() === name.toLowerCase(),
      );
      entries.push(entry(EARLIER, path, present?.[1] ?? ABSENT));
    }
    entries.push(entry(key, name, dataOf(value)));
  }
  for (const [path, data] of earlier) {
    if (usersKey || !path.startsWith(KIOSK_USERS))
      entries.push(entry(...placeOf(path), data === ABSENT ? REMOVE : data));
    entries.push(entry(EARLIER, path, REMOVE));
  }
  if (!Object.keys(wanted).length) entries.push(`[-${split(EARLIER)[0]}]\r\n`);
  await withRegFile(async (path) => {
    await writeFile(
      path,
      ['\ufeffWindows Registry Editor Version 5.00\r\n', ...entries].join('\r\n'),
      'utf16le',
    );
    await reg('import', path);
  });
}
