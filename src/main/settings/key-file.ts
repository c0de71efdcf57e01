import type { KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { decodeText } from '../../core/card/text';
import { plainCause } from '../system/system-errors';
import { replaceAtomically } from '../system/write-atomically';
import { makePrivateKey, parsePrivateKey } from './update-keys';

export async function readKey(file: string): Promise<KeyObject> {
  const bytes = await readFile(file).catch((thrown: unknown) => {
    throw new Error(
      `${file} cannot be read: ${plainCause(thrown)}. Name the file that "vitrine update key" wrote.`,
    );
  });
  const key = parsePrivateKey(decodeText(bytes));
  if (!key) throw new Error(`${file} is not a private key. "vitrine update key FILE" makes one.`);
  return key;
}

/** A key that is there is never replaced. */
export async function readOrMakeKey(file: string): Promise<{ key: KeyObject; isNew: boolean }> {
  const isNew = !existsSync(file);
  const pem = makePrivateKey().export({ format: 'pem', type: 'pkcs8' });
  if (isNew)
    await replaceAtomically(file, (draft) => writeFile(draft, pem, { flag: 'wx', mode: 0o600 })).catch(
      (thrown: unknown) => {
        throw new Error(`${file} cannot be written: ${plainCause(thrown)}. Choose another place.`);
      },
    );
  return { key: await readKey(file), isNew };
}
