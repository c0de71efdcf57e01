import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { plainCause } from '../system/system-errors';

async function* filesUnder(root: string, folder: string): AsyncGenerator<string> {
  for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) yield* filesUnder(root, path);
    else if (!entry.name.startsWith('.')) yield path;
  }
}

/** What an update holds of the built Vitrine in `root`: all that the player runs, and not the command. */
export async function gatherApp(
  root: string,
  asVersion?: string,
): Promise<{ version: string; files: Map<string, Uint8Array> }> {
  try {
    const about = JSON.parse(await readFile(join(root, 'package.json'), 'utf8')) as { version: string };
    const version = asVersion ?? about.version;
    const files = new Map<string, Uint8Array>([
      ['package.json', Buffer.from(JSON.stringify({ name: 'vitrine', version }))],
    ]);
    for await (const path of filesUnder(root, 'dist'))
      if (!['dist/cli.cjs', 'dist/commands.cjs'].includes(path))
        files.set(path, await readFile(join(root, path)));
    if (!files.has('dist/electron-main.cjs')) throw new Error('dist/electron-main.cjs is not there');
    return { version, files };
  } catch (thrown) {
    throw new Error(`${root} holds no built Vitrine (${plainCause(thrown)}). Run "npm run build" there.`, {
      cause: thrown,
    });
  }
}
