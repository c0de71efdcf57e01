import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { copyFile, link, mkdir, mkdtemp, readdir, realpath, rm, stat, symlink } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from '../../core/problem';
import { APP_ROOT, appFile, IS_PACKAGED, requireInstalled } from '../system/app-files';
import { runChild } from '../system/child-process';
import { renamePatiently } from '../system/rename';

const EXECUTABLE = process.platform === 'win32' ? 'electron.exe' : 'electron';
/** Only `npm start` and `npm test` put one here. An installed player never fetches it. */
const FALLBACK = appFile('.cache', 'electron-fallback');
const DOWNLOAD_TIMEOUT_MS = 10 * 60 * 1000;

const holdsElectron = (dist: string): boolean => existsSync(join(dist, EXECUTABLE));

function officialPackage(): string | undefined {
  try {
    return dirname(requireInstalled.resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

function presentDist(): string | undefined {
  const [override, official] = [process.env.ELECTRON_OVERRIDE_DIST_PATH, officialPackage()];
  const candidates = override ? [resolve(override)] : [official && join(official, 'dist'), FALLBACK];
  return candidates.find((dist) => dist && holdsElectron(dist));
}

/** The Electron that is on this machine already, if there is one. */
export function installedElectron(): string | undefined {
  if (IS_PACKAGED) return process.execPath;
  const dist = presentDist();
  return dist && join(dist, EXECUTABLE);
}

async function findDist(): Promise<string> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override && !holdsElectron(override)) {
    throw new Error(`ELECTRON_OVERRIDE_DIST_PATH names ${override}, which holds no ${EXECUTABLE}`);
  }
  const [found, official] = [presentDist(), officialPackage()];
  if (found) return found;
  if (!official) throw new Error('it is not installed');
  console.log('Downloading Electron...');
  await runChild(process.execPath, [join(official, 'install.js')], { timeoutMs: DOWNLOAD_TIMEOUT_MS }).catch(
    (thrown: unknown) => {
      throw new Error(`it could not be downloaded (${causeOf(thrown).split('\n')[0] ?? ''})`);
    },
  );
  return join(official, 'dist');
}

/**
 * An Electron with no default app loads only `resources/app`, beside its executable.
 * This gives it such a folder, made of links, and leaves the original alone.
 */
async function linkedCopy(dist: string, parent: string): Promise<string> {
  const { ino, mtimeMs } = await stat(join(dist, EXECUTABLE));
  const name = createHash('sha1').update([dist, ino, mtimeMs, APP_ROOT].join()).digest('hex').slice(0, 12);
  const copy = join(parent, `electron-${name}`);
  if (holdsElectron(copy)) return copy;
  await mkdir(parent, { recursive: true });
  const draft = await mkdtemp(`${copy}-`);
  for (const entry of await readdir(dist)) {
    const [from, to] = [await realpath(join(dist, entry)), join(draft, entry)];
    if (entry === EXECUTABLE) await link(from, to).catch(() => copyFile(from, to));
    else if (entry !== 'resources') await symlink(from, to);
  }
  await mkdir(join(draft, 'resources'));
  await symlink(APP_ROOT, join(draft, 'resources', 'app'), 'junction');
  // Another player may have made it meanwhile.
  await renamePatiently(draft, copy).catch(() => rm(draft, { recursive: true }));
  return copy;
}

/** The Electron to start. Throws, with the reason, if there is none. */
export async function findElectron(dataDir: string): Promise<string> {
  if (IS_PACKAGED) return process.execPath;
  const dist = await findDist();
  if (existsSync(join(dist, 'resources', 'default_app.asar'))) return join(dist, EXECUTABLE);
  return join(await linkedCopy(dist, appFile('.cache')).catch(() => linkedCopy(dist, dataDir)), EXECUTABLE);
}
