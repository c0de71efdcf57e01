import { stat } from 'node:fs/promises';
import { extensionOf, isSystemsOwn } from '../../core/card/names';
import { quote } from '../../core/problem';
import type { DiskVolume } from '../drives/disk-volume';
import { isKeyFile } from '../drives/keyed-sticks';
import { plainCause } from '../system/system-errors';
import { UPDATE_EXTENSION } from '../updates/update-file';

export interface StickFile {
  path: string;
  bytes: number;
  modifiedMs: number;
}

export interface StickContents {
  folders: string[];
  files: StickFile[];
}

export const MOST_FILES = 200_000;

const isContent = (name: string): boolean =>
  !isSystemsOwn(name) && !isKeyFile(name) && extensionOf(name) !== UPDATE_EXTENSION;

export const cannotRead =
  (path: string) =>
  (thrown: unknown): never => {
    throw new Error(`${path ? quote(path) : 'the stick'} cannot be read: ${plainCause(thrown)}`);
  };

/** All that a card could use, in a fixed order. */
export async function contentsOf(volume: DiskVolume): Promise<StickContents> {
  const contents: StickContents = { folders: [], files: [] };
  const walk = async (folder: string, above: string[]): Promise<void> => {
    const real = await volume.locate(folder).catch(cannotRead(folder));
    // A link may lead back up.
    if (above.includes(real)) return;
    if (folder) contents.folders.push(folder);
    const entries = (await volume.list(folder).catch(cannotRead(folder))).filter(({ name }) =>
      isContent(name),
    );
    for (const { name, kind } of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = folder ? `${folder}/${name}` : name;
      if (contents.files.length + contents.folders.length >= MOST_FILES)
        throw new Error(`it has over ${MOST_FILES} files`);
      if (kind === 'folder') await walk(path, [...above, real]);
      if (kind !== 'file') continue;
      const { size, mtimeMs } = await volume
        .locate(path)
        .then((place) => stat(place))
        .catch(cannotRead(path));
      contents.files.push({ path, bytes: size, modifiedMs: mtimeMs });
    }
  };
  await walk('', []);
  return contents;
}

export const areSameFiles = (a: StickFile[], b: StickFile[]): boolean =>
  a.length === b.length &&
  a.every(
    ({ path, bytes, modifiedMs }, index) =>
      path === b[index]?.path && bytes === b[index].bytes && modifiedMs === b[index].modifiedMs,
  );
