import { once } from 'node:events';
import { realpath } from 'node:fs/promises';
import { basename } from 'node:path';
import { watch } from 'chokidar';
import { isLitter, kindByName } from '../../core/card/names';

/** Programs save in several steps. */
const SETTLE_MS = 150;
const DEEPEST = 8;

/** Calls `changed` once a card's files have stopped changing. Gives the way to stop. */
export async function watchCard(
  folder: string,
  changed: (hasNewMedia: boolean) => void,
  failed: (thrown: unknown) => void,
): Promise<() => Promise<void>> {
  const root = await realpath(folder);
  const ignored = (path: string): boolean => path !== root && isLitter(basename(path));
  const watcher = watch(root, {
    ignored,
    depth: DEEPEST,
    ignoreInitial: true,
    followSymlinks: false,
    atomic: false,
  });
  let timer: NodeJS.Timeout | undefined;
  let hasNewMedia = false;
  watcher.on('error', failed).on('all', (_, path) => {
    hasNewMedia ||= kindByName(path) !== undefined;
    clearTimeout(timer);
    timer = setTimeout(() => {
      changed(hasNewMedia);
      hasNewMedia = false;
    }, SETTLE_MS);
  });
  await once(watcher, 'ready').catch(() => undefined);
  return () => {
    clearTimeout(timer);
    return watcher.close();
  };
}
