import { once } from 'node:events';
import { createServer } from 'node:net';
import { AlreadyPlaying, claimPath, refuseSecondPlayer } from '../control/local-socket';
import { makeFolder } from '../system/make-folder';
import { errorCode } from '../system/system-errors';

/**
 * Claims a data folder until this process ends. Throws `AlreadyPlaying`. The claim is a name in the kernel, not a
 * file: it holds while the player is being restarted, needs no disk, and cannot be left behind.
 */
export async function claimDataFolder(dataDir: string): Promise<void> {
  await refuseSecondPlayer(dataDir);
  await makeFolder(dataDir).catch(() => undefined);
  const server = createServer((socket) => socket.destroy()).unref();
  server.listen(await claimPath(dataDir));
  await once(server, 'listening').catch((thrown: unknown) => {
    if (errorCode(thrown) === 'EADDRINUSE') throw new AlreadyPlaying(dataDir);
  });
}
