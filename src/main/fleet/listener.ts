import { once } from 'node:events';
import { createServer as createWebServer, type RequestListener } from 'node:http';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { createServer as createSecureServer } from 'node:tls';

export interface Certificate {
  cert: Buffer;
  key: Buffer;
}

/** The first byte of an MQTT connection. No HTTP request begins with it. */
const MQTT_CONNECT = 0x10;
const FIRST_BYTE_MS = 10_000;
const IDLE_MS = 60_000;

/** Serves HTTP and MQTT on one port, so that there is one to open in a firewall, and one certificate. */
export async function listen(
  { host, port, certificate }: { host: string; port: number; certificate: Certificate | undefined },
  { request, mqtt }: { request: RequestListener; mqtt: (socket: Socket) => void },
): Promise<{ port: number; close(): void }> {
  // An upload may take hours, as long as it keeps coming.
  const web = createWebServer({ requestTimeout: 0 }, request).setTimeout(IDLE_MS);
  const sort = (socket: Socket): void => {
    const giveUp = (): void => void socket.destroy();
    socket.on('error', giveUp).setTimeout(FIRST_BYTE_MS, giveUp);
    socket.once('readable', () => {
      const first = socket.read(1) as Buffer | null;
      socket.setTimeout(0).off('timeout', giveUp);
      if (first) socket.unshift(first);
      if (!first) giveUp();
      // A listener that is added during this event would not hear of the bytes that are there.
      else if (first[0] === MQTT_CONNECT) setImmediate(mqtt, socket);
      else web.emit('connection', socket);
    });
  };
  const server = certificate
    ? createSecureServer({ ...certificate, handshakeTimeout: FIRST_BYTE_MS }, sort)
    : createServer(sort);
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) =>
    sockets.add(socket.setNoDelay().on('close', () => sockets.delete(socket))),
  );
  await once(server.listen({ port, host, backlog: 2048 }), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
