import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { lstat, realpath, rm } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { causeOf } from '../../core/problem';
import type { ScreenChoice } from '../../core/stage/operator';
import { deskRequest } from '../devices/desk';
import { makeFolder } from '../make-folder';
import type { Sink } from '../sound/pulse';

const requestSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('read-settings') }),
  /** With no value, the setting goes back to its default. */
  z.object({ type: z.literal('change-setting'), key: z.string(), value: z.optional(z.unknown()) }),
  deskRequest,
  z.object({ type: z.literal('list-outputs') }),
  z.object({ type: z.literal('describe-player') }),
  z.object({ type: z.literal('install-update'), path: z.string() }),
  /** The connection then stays open, as a console. */
  z.object({ type: z.literal('open-shell') }),
  z.object({ type: z.literal('read-registry') }),
  z.object({
    type: z.literal('erase-registry'),
    section: z.optional(z.string()),
    key: z.optional(z.string()),
  }),
]);
const answerSchema = z.union([z.object({ error: z.string() }), z.object({ result: z.unknown() })]);

export type PlayerRequest = Exclude<z.infer<typeof requestSchema>, { type: 'open-shell' }>;

export interface PlayerDescription {
  version: string;
  safeMode: string | undefined;
  /** Undefined until a stage has said. */
  hardwareCodecs: string[] | undefined;
  screens: ScreenChoice[];
  soundOutputs: string[];
  /** A player from before these two were added leaves them out. */
  sinks?: Sink[] | undefined;
  showing?: { hasStage: boolean; card: string; file: string; idle: string | undefined };
}

export class AlreadyPlaying extends Error {
  constructor(dataDir: string) {
    super(`a player is already running on ${dataDir}. Stop it, or give this one another --data-dir.`);
  }
}

const LONGEST_MESSAGE = 64 * 1024 * 1024;
const LONGEST_SOCKET_PATH = 100;
const ANSWER_TIMEOUT_MS = 20_000;

const realFolder = (dataDir: string): Promise<string> => realpath(dataDir).catch(() => dataDir);

/** The same for every path that leads to it. */
export const nameOfFolder = async (dataDir: string): Promise<string> =>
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

async function reachPlayer(dataDir: string): Promise<Socket | undefined> {
  const socket = connect(await socketPath(dataDir));
  return once(socket, 'connect').then(
    () => socket,
    () => undefined,
  );
}

export async function refuseSecondPlayer(dataDir: string): Promise<void> {
  const socket = await reachPlayer(dataDir);
  socket?.destroy();
  if (socket) throw new AlreadyPlaying(dataDir);
}

/** Undefined if no player is running on this data folder. Throws the player's own error. */
export async function askPlayer(
  dataDir: string,
  request: PlayerRequest,
): Promise<{ result: unknown } | undefined> {
  const socket = await reachPlayer(dataDir);
  if (!socket) return undefined;
  socket.write(`${JSON.stringify(request)}\n`);
  const answer = answerSchema.parse(await readMessage(socket).finally(() => socket.destroy()));
  if ('error' in answer) throw new Error(answer.error);
  return answer;
}

export const describePlayer = async (dataDir: string): Promise<PlayerDescription | undefined> =>
  (await askPlayer(dataDir, { type: 'describe-player' }))?.result as PlayerDescription | undefined;

/** Undefined if no player is running on this data folder. */
export async function openShell(dataDir: string): Promise<Socket | undefined> {
  const socket = await reachPlayer(dataDir);
  socket?.on('error', () => undefined).write(`${JSON.stringify({ type: 'open-shell' })}\n`);
  // It waits for the greeting, and leaves it to be read.
  if (socket) await once(socket, 'readable');
  return socket;
}

/** Answers one JSON line with another, to this user alone. Gives the way to stop. */
export async function serveRequests(
  dataDir: string,
  answer: (request: PlayerRequest) => Promise<unknown>,
  serveShell: (socket: Socket) => void,
): Promise<() => void> {
  await makeFolder(dataDir);
  await refuseSecondPlayer(dataDir);
  const path = await socketPath(dataDir);
  if (process.platform !== 'win32') {
    await makePrivateFolder(dirname(path));
    await rm(path, { force: true });
  }
  const consoles = new Set<Socket>();
  const serve = async (socket: Socket): Promise<void> => {
    const request = requestSchema.parse(await readMessage(socket));
    if (request.type !== 'open-shell') socket.end(`${JSON.stringify({ result: await answer(request) })}\n`);
    else {
      consoles.add(socket.on('close', () => consoles.delete(socket)));
      serveShell(socket);
    }
  };
  const server = createServer((socket) => {
    serve(socket).catch((thrown: unknown) => socket.end(`${JSON.stringify({ error: causeOf(thrown) })}\n`));
  });
  await once(server.listen(path), 'listening');
  return () => {
    server.close();
    for (const socket of consoles) socket.destroy();
  };
}
