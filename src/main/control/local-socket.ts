import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { lstat, realpath, rm } from 'node:fs/promises';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod/mini';
import { causeOf } from '../../core/problem';
import { makeFolder } from '../system/make-folder';
import { parseRequest, type AnswerTo, type Ask, type ControlRequest, type RequestType } from './requests';

/** After this request the connection stays open, as a console. */
const openShellSchema = z.object({ type: z.literal('open-shell') });
const answerSchema = z.union([z.object({ error: z.string() }), z.object({ result: z.unknown() })]);

export class AlreadyPlaying extends Error {
  constructor(dataDir: string) {
    super(`a player is already running on ${dataDir}. Stop it, or give this one another --data-dir.`);
  }
}

const LONGEST_MESSAGE = 64 * 1024 * 1024;
const LONGEST_SOCKET_PATH = 100;
const ANSWER_TIMEOUT_MS = 20_000;
const LOOK_MS = 250;
const MOST_TRIES = 16;
const CHECK_SOCKET_MS = 1000;

const realFolder = (dataDir: string): Promise<string> => realpath(dataDir).catch(() => dataDir);

/** The same for every path that leads to it. */
const nameOfFolder = async (dataDir: string): Promise<string> =>
  createHash('sha256')
    .update(await realFolder(dataDir))
    .digest('hex')
    .slice(0, 24);

/** In the data folder where it fits, so that every process that shares the folder finds it. */
async function socketPath(dataDir: string): Promise<string> {
  const [folder, name] = await Promise.all([realFolder(dataDir), nameOfFolder(dataDir)]);
  // By default, Windows lets only a pipe's owner and administrators write to it.
  if (process.platform === 'win32') return `\\\\.\\pipe\\vitrine-${name}`;
  const inside = join(folder, 'run', 'player.sock');
  if (Buffer.byteLength(inside) <= LONGEST_SOCKET_PATH) return inside;
  return `/tmp/vitrine-${process.getuid?.() ?? 0}/${name}.sock`;
}

/** The name in the kernel that a supervisor holds for as long as it runs. */
export async function claimPath(dataDir: string): Promise<string> {
  const name = `vitrine-claim-${await nameOfFolder(dataDir)}`;
  return process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`;
}

async function makePrivateFolder(folder: string): Promise<void> {
  await makeFolder(folder, 0o700);
  const found = await lstat(folder);
  if (!found.isDirectory() || found.uid !== process.getuid?.() || found.mode & 0o077) {
    throw new Error(`${folder} is open to other users`);
  }
}

function readMessage(socket: Socket): Promise<unknown> {
  return new Promise<string>((resolve, reject) => {
    let text = '';
    socket.setTimeout(ANSWER_TIMEOUT_MS, () => socket.destroy(new Error('the player did not answer')));
    socket.on('error', reject).on('close', () => reject(new Error('the connection was closed')));
    const read = (chunk: string): void => {
      text += chunk;
      if (chunk.includes('\n')) {
        socket.off('data', read).setTimeout(0);
        resolve(text);
      } else if (text.length > LONGEST_MESSAGE) socket.destroy();
    };
    socket.setEncoding('utf8').on('data', read);
  }).then((line): unknown => JSON.parse(line));
}

function reach(path: string): Promise<Socket | undefined> {
  const socket = connect(path);
  return once(socket, 'connect').then(
    () => socket,
    () => undefined,
  );
}

/** While a supervisor runs, its player is waited for: it may be starting again, or making its socket anew. */
async function reachPlayer(dataDir: string): Promise<Socket | undefined> {
  for (let tries = 1; ; tries++) {
    const socket = await reach(await socketPath(dataDir));
    const claim = socket ? undefined : (await reach(await claimPath(dataDir)))?.destroy();
    if (!claim || tries === MOST_TRIES) return socket;
    await sleep(LOOK_MS);
  }
}

export async function refuseSecondPlayer(dataDir: string): Promise<void> {
  const socket = await reach(await socketPath(dataDir));
  socket?.destroy();
  if (socket) throw new AlreadyPlaying(dataDir);
}

/** Undefined if no player is running on this data folder. Throws the player's own error. */
export async function askPlayer<Type extends RequestType>(
  dataDir: string,
  request: ControlRequest<Type>,
): Promise<AnswerTo<Type> | undefined> {
  const socket = await reachPlayer(dataDir);
  if (!socket) return undefined;
  socket.write(`${JSON.stringify(request)}\n`);
  const answer = answerSchema.parse(await readMessage(socket).finally(() => socket.destroy()));
  if ('error' in answer) throw new Error(answer.error);
  return answer.result as AnswerTo<Type>;
}

/** Undefined if no player is running on this data folder. */
export async function openShell(dataDir: string): Promise<Socket | undefined> {
  const socket = await reachPlayer(dataDir);
  socket?.on('error', () => undefined).write(`${JSON.stringify({ type: 'open-shell' })}\n`);
  // It waits for the greeting, and leaves it to be read.
  if (socket) await once(socket, 'readable');
  return socket;
}

export interface LocalSocket {
  /** Answers one JSON line with another. To be called in the turn in which the socket was opened. */
  serve(ask: Ask, serveShell: (socket: Socket) => void): void;
  close(): void;
}

async function listen(server: Server, path: string): Promise<void> {
  if (process.platform !== 'win32') {
    await makePrivateFolder(dirname(path));
    await rm(path, { force: true });
  }
  await once(server.listen(path), 'listening');
}

/** The socket is a file, and goes when someone empties the data folder. */
function keepListening(server: Server, path: string): NodeJS.Timeout | undefined {
  if (process.platform === 'win32') return undefined;
  return setInterval(() => {
    if (!existsSync(path)) listen(server.close(), path).catch(() => undefined);
  }, CHECK_SOCKET_MS).unref();
}

/** Opens the player's socket, to this user alone. Throws `AlreadyPlaying`. */
export async function openLocalSocket(dataDir: string): Promise<LocalSocket> {
  await makeFolder(dataDir);
  await refuseSecondPlayer(dataDir);
  const [server, path] = [createServer(), await socketPath(dataDir)];
  await listen(server, path);
  const checks = keepListening(server, path);
  const consoles = new Set<Socket>();
  return {
    serve(ask, serveShell) {
      const answer = async (socket: Socket): Promise<void> => {
        const message = await readMessage(socket);
        if (openShellSchema.safeParse(message).success) {
          consoles.add(socket.on('close', () => consoles.delete(socket)));
          serveShell(socket);
        } else socket.end(`${JSON.stringify({ result: await ask(parseRequest(message)) })}\n`);
      };
      server.on('connection', (socket) => {
        answer(socket).catch((thrown: unknown) =>
          socket.end(`${JSON.stringify({ error: causeOf(thrown) })}\n`),
        );
      });
    },
    close() {
      clearInterval(checks);
      server.close();
      for (const socket of consoles) socket.destroy();
    },
  };
}
