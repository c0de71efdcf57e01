import { CardFiles } from '../../core/card/card-files';
import { kindByName } from '../../core/card/names';
import type { NamedPaths } from '../drives/card-stamp';
import { DiskVolume } from '../drives/disk-volume';
import type { OpenCard } from '../media/open-card';

const MOST_WATCHED_FOLDERS = 10;

/** What a card depends on below the top of its stick, by paths on the stick, and what it has `listed` in those folders. */
export async function watchedPathsOf(
  { files, show, folder, folders, screens }: OpenCard,
  root: string,
): Promise<{ named: NamedPaths; listed: Set<string> }> {
  const onStick = (path: string): string => (folder ? `${folder}/${path.replace(/^\//, '')}` : path);
  // A script looks for a file each time that it plays one, so only its libraries count.
  const sought = [...files.sought].filter(
    ([path]) => show?.kind !== 'script' || !(kindByName(path) || path.endsWith('/')),
  );
  // With nothing to play, the card may be a folder that is still being copied.
  const whole = [...(show ? [] : folders.slice(0, MOST_WATCHED_FOLDERS)), ...(folder ? [''] : [])];
  const paths = new Map([...sought, ...whole.map((name): [string, boolean] => [`${name}/`, true])]);
  const listed = new Set<string>();
  for (const path of paths.keys())
    for (const { name } of path.endsWith('/') ? await files.peek(path.slice(0, -1)) : [])
      listed.add(onStick(name));
  for (const other of screens.values())
    for (const { name } of await new CardFiles(new DiskVolume(root)).peek(other)) listed.add(name);
  const named = [...paths].map(([path, wasThere]) => [onStick(path), wasThere] as const);
  const others = [...screens.values()].map((name) => [`${name}/`, true] as const);
  return { named: new Map([...others, ...named]), listed };
}
