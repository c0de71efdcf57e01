import { once } from 'node:events';
import { realpath, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { isLitter } from '../../core/card/names';
import { ChangeTracker } from '../system/change-tracker';

/** Programs save in several steps, which come closer together than this. */
const LOOK_MS = 120;
const LOOK_FOR_FOLDER_MS = 500;
const DEEPEST = 8;

/** Changes when the folder is put back, or another stick takes its place. */
const identityOf = (folder: string): Promise<string> =>
  stat(folder).then(
    ({ dev, ino, birthtimeMs }) => `${dev} ${ino} ${birthtimeMs}`,
    () => '',
  );

/** Calls `changed` with the real paths of a card's files, once they have stopped changing. Gives the way to stop. */
export async function watchCard(
  folder: string,
  changed: (paths: string[]) => void,
  failed: (thrown: unknown) => void,
): Promise<() => Promise<void>> {
  const root = await realpath(folder);
  const [tracker, paths] = [new ChangeTracker<number>(), new Set<string>()];
  let timer: NodeJS.Timeout | undefined;
  let watcher: FSWatcher | undefined;
  let [events, identity, following] = [0, '', Promise.resolve()];
  const look = (): void => {
    timer = tracker.hasSettled(events) ? undefined : setTimeout(look, LOOK_MS);
    if (timer) return;
    tracker.markHandled();
    changed([...paths]);
    paths.clear();
  };
  const note = (path: string): void => {
    events++;
    paths.add(path);
    if (!timer) look();
  };
  /** A watcher is of no more use once its folder has gone. */
  async function follow(isFirst = false): Promise<void> {
    const now = await identityOf(root);
    if (now === identity) return;
    identity = now;
    await watcher?.close();
    const ignored = (path: string): boolean => path !== root && isLitter(basename(path));
    watcher = now
      ? watch(root, { ignored, depth: DEEPEST, ignoreInitial: true, followSymlinks: false, atomic: false })
      : undefined;
    watcher?.on('error', failed).on('all', (event, path) => {
      if (event === 'unlinkDir' && path === root) identity = 'lost';
      note(path);
    });
    if (watcher) await once(watcher, 'ready').catch(() => undefined);
    if (!isFirst) note(root);
  }
  await follow(true);
  const poll = setInterval(() => void (following = following.then(() => follow())), LOOK_FOR_FOLDER_MS);
  return async () => {
    clearInterval(poll);
    await following;
    await watcher?.close();
    clearTimeout(timer);
  };
}
