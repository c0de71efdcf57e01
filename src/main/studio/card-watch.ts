import { once } from 'node:events';
import { realpath } from 'node:fs/promises';
import { basename } from 'node:path';
import { watch } from 'chokidar';
import { isLitter, kindByName } from '../../core/card/names';
import { ChangeTracker } from '../system/change-tracker';

/** Programs save in several steps, which come closer together than this. */
const LOOK_MS = 120;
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
  const tracker = new ChangeTracker<number>();
  let timer: NodeJS.Timeout | undefined;
  let [events, hasNewMedia] = [0, false];
  const look = (): void => {
    timer = tracker.hasSettled(events) ? undefined : setTimeout(look, LOOK_MS);
    if (timer) return;
    tracker.markHandled();
    changed(hasNewMedia);
    hasNewMedia = false;
  };
  watcher.on('error', failed).on('all', (_, path) => {
    events++;
    hasNewMedia ||= kindByName(path) !== undefined;
    if (!timer) look();
  });
  await once(watcher, 'ready').catch(() => undefined);
  return () => {
    clearTimeout(timer);
    return watcher.close();
  };
}
