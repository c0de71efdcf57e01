import type { Socket } from 'node:net';
import type { AuthenticateError, Client } from 'aedes';
import { LARGEST_MESSAGE_BYTES, parseTopic, topicOf } from '../../core/fleet/topics';
import type { Access } from './access';
import type { Broker, Hear } from './broker';

/** With the page's password, this name may read all and command all. No player can have it, as it is no plain name. */
const OFFICE_USER = '_office';
const LOG_IN_PATIENCE_MS = 10_000;
// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- aedes declares the enum, but does not export its values.
const BAD_NAME_OR_PASSWORD: AuthenticateError['returnCode'] = 4;
/** aedes has no limit of its own on the size of a packet. */
const MOST_BYTES_A_LOOK = { beforeLogIn: 16 * 1024, after: 4 * LARGEST_MESSAGE_BYTES };
const LOOK_MS = 1000;

/** An embedded broker, on which each player reaches only its own topics. */
export async function openOwnBroker(access: Access, hear: Hear): Promise<Broker> {
  const users = new Map<Client, string>();
  const isOwn = (client: Client | null, topic: string): boolean => {
    const user = client ? users.get(client) : undefined;
    return user !== undefined && topic.startsWith(`vitrine/${user}/`);
  };
  const isOffice = (client: Client | null): boolean => client !== null && users.get(client) === OFFICE_USER;

  const { Aedes } = await import('aedes');
  const broker = await Aedes.createBroker({
    connectTimeout: LOG_IN_PATIENCE_MS,
    preConnect(_, packet, done) {
      // With another's id, a client would throw that one out. And nothing is queued for one that is away.
      Object.assign(packet, {
        clean: true,
        clientId: packet.clientId && `${packet.username ?? ''}/${packet.clientId}`,
      });
      done(null, true);
    },
    authenticate(client, name = '', password, done) {
      const secret = password?.toString() ?? '';
      const isKnown = name === OFFICE_USER ? access.isPassword(secret) : access.isPlayer(name, secret);
      if (isKnown) users.set(client, name);
      const refusal = Object.assign(new Error('unknown name or password'), {
        returnCode: BAD_NAME_OR_PASSWORD,
      });
      done(isKnown ? null : refusal, isKnown);
    },
    authorizePublish(client, packet, done) {
      const { topic } = parseTopic(packet.topic) ?? {};
      const mayWrite =
        topic === 'command' ? isOffice(client) && !packet.retain : topic && isOwn(client, packet.topic);
      done(mayWrite && packet.payload.length <= LARGEST_MESSAGE_BYTES ? null : new Error('not allowed'));
    },
    authorizeSubscribe: (client, wanted, done) =>
      done(null, isOffice(client) || isOwn(client, wanted.topic) ? wanted : null),
  });
  // After its last will, which is sent in its name.
  broker.on('clientDisconnect', (client) => setTimeout(() => users.delete(client), LOOK_MS).unref());
  broker.on('publish', ({ topic, payload }, client) => client && hear(topic, Buffer.from(payload), false));

  const sockets = new Map<Socket, { client: Client; bytesRead: number }>();
  const timer = setInterval(() => {
    for (const [socket, seen] of sockets) {
      const isIn = users.has(seen.client);
      if (socket.bytesRead - seen.bytesRead > MOST_BYTES_A_LOOK[isIn ? 'after' : 'beforeLogIn'])
        socket.destroy();
      if (isIn) seen.bytesRead = socket.bytesRead;
    }
  }, LOOK_MS);
  const publish = (topic: string, payload: string, retain: boolean): void =>
    broker.publish({ cmd: 'publish', qos: 0, dup: false, topic, payload, retain }, () => undefined);

  return {
    trouble: null,
    send: (topic, payload) => publish(topic, payload, false),
    accept(socket) {
      sockets.set(socket, { client: broker.handle(socket), bytesRead: 0 });
      socket.on('close', () => sockets.delete(socket));
    },
    forget(name) {
      for (const [client, user] of users) if (user === name) client.close();
      for (const topic of ['status', 'counts'] as const) publish(topicOf(name, topic), '', true);
    },
    close() {
      clearInterval(timer);
      // The players are still there, so their last wills would mislead.
      broker.removeAllListeners('publish');
      return new Promise((resolve) => broker.close(resolve));
    },
  };
}
