import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isLitter } from '../../core/card/names';
import { plainCause } from '../system/system-errors';
import { PLUG_IN, type Stick, type StickSource, type Warn } from './stick';

async function folderAsStick(root: string): Promise<Stick[]> {
  const found = await stat(root).catch(() => undefined);
  return found?.isDirectory()
    ? [{ id: `${root} ${found.dev} ${found.ino}`, name: basename(root) || root, root }]
    : [];
}

/** The subfolders of `drives.watch`. */
export function watchedFolder(folder: string, warn: Warn): StickSource {
  return {
    invitation: PLUG_IN,
    async list() {
      const names = await readdir(folder).catch((thrown: unknown) => {
        warn(
          'bad-setting',
          `drives.watch names ${folder}, which cannot be read: ${plainCause(thrown)}. Make it.`,
        );
        return [];
      });
      const visible = names.filter((name) => !isLitter(name));
      return (await Promise.all(visible.map((name) => folderAsStick(join(folder, name))))).flat();
    },
    close: () => Promise.resolve(),
  };
}

/** The one card named on the command line. It too can go away and come back. */
export function fixedCard(root: string): StickSource {
  return {
    invitation: {
      title: 'The card is not there',
      line: 'It plays again as soon as its folder or stick is back.',
    },
    list: () => folderAsStick(root),
    close: () => Promise.resolve(),
  };
}
