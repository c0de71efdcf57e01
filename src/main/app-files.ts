import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json')) || dirname(folder) === folder) return folder;
  return findRoot(dirname(folder));
}

/** The folder that holds Vitrine's package.json, whether this runs as source or as a bundle. */
export const APP_ROOT = findRoot(__dirname);

export const appFile = (...parts: string[]): string => join(APP_ROOT, ...parts);

export const { version: VERSION } = JSON.parse(readFileSync(appFile('package.json'), 'utf8')) as {
  version: string;
};
