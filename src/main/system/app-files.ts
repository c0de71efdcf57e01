import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json')) || dirname(folder) === folder) return folder;
  return findRoot(dirname(folder));
}

/** The folder that holds Vitrine's package.json, whether this runs as source, as a bundle or from an update. */
export const APP_ROOT = findRoot(__dirname);

export const INSTALL_ROOT_VARIABLE = 'VITRINE_INSTALL_ROOT';
/** Where Vitrine was installed. An update is elsewhere, and holds no native module. */
export const INSTALL_ROOT = process.env[INSTALL_ROOT_VARIABLE] ?? APP_ROOT;

/** It came with its own Electron, which also runs the command. */
export const IS_PACKAGED = INSTALL_ROOT.endsWith('.asar');

export const appFile = (...parts: string[]): string => join(APP_ROOT, ...parts);

export const requireInstalled = createRequire(join(INSTALL_ROOT, 'package.json'));

export const { version: VERSION } = JSON.parse(readFileSync(appFile('package.json'), 'utf8')) as {
  version: string;
};
