import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';
import type { Cancel } from '../../core/clock';
import { SCRIPT_LIMITS } from '../../core/limits';
import type { Connection } from '../../core/script/runtime/network';
import { admit } from '../streams/fetch-address';

const CONNECT_PATIENCE_MS = 10_000;
const FAREWELL_MS = 2000;

function connectionOf(socket: Socket): Connection {
  socket
    .on('error', () => undefined)
    .setNoDelay()
    .setKeepAlive(true, 30_000);
  return {
    address: socket.remoteAddress ?? '',
    listen(received, closed) {
      socket.on('close', closed).on('data', (bytes) => {
        socket.pause();
        received(bytes);
      });
      if (socket.destroyed) closed();
    },
    resume: () => void socket.resume(),
    send(bytes) {
      if (socket.writableLength > SCRIPT_LIMITS.bodyBytes) socket.destroy();
      else socket.write(bytes);
    },
    // What has been sent is given a moment to go.
    close: () => void socket.end().setTimeout(FAREWELL_MS, () => socket.destroy()),
  };
}

/** Gives false if the port is taken. */
export function listenOn(server: Server, port: number, reachesLan: boolean): Promise<boolean> {
  server.maxConnections = SCRIPT_LIMITS.connections;
  server.on('error', () => undefined);
  return once(server.listen(port, reachesLan ? '0.0.0.0' : '127.0.0.1'), 'listening').then(
    () => true,
    () => false,
  );
}

export async function listenForConnections(
  port: number,
  reachesLan: boolean,
  connected: (connection: Connection) => void,
): Promise<Cancel | undefined> {
  const server = createServer((socket) => connected(connectionOf(socket)));
  return (await listenOn(server, port, reachesLan)) ? () => void server.close() : undefined;
}

export async function connectTo(host: string, port: number, reachesLan: boolean): Promise<Connection> {
  const { hostname } = admit(`http://${host}`, reachesLan);
  const socket = connect({ host: hostname, port, family: 4 });
  const timer = setTimeout(() => socket.destroy(new Error(`${host} did not answer`)), CONNECT_PATIENCE_MS);
  await once(socket, 'connect').finally(() => clearTimeout(timer));
  return connectionOf(socket);
}
