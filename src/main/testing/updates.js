import { join } from 'node:path';
import { makePrivateKey, publicKeyOf } from '../settings/update-keys';
import { packUpdate } from '../updates/update-file';
import { scratch } from './scratch';

const privateKey = makePrivateKey();
export const KEY = publicKeyOf(privateKey);

export function updateBytes(version, more = {}, key = privateKey) {
  const files = { 'package.json': '{}', 'dist/electron-main.cjs': `// ${version}`, ...more };
  return packUpdate(
    version,
    new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])),
    key,
  );
}

export const onDisk = (bytes) => join(scratch({ 'a.vitrine-update': bytes }), 'a.vitrine-update');
export const updateFile = (...args) => onDisk(updateBytes(...args));
