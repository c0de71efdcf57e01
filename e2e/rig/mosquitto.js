import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import mqtt from 'mqtt';
import { endProcess, until } from './wait.js';

const MANUAL = new URL('../../docs/fleet.md', import.meta.url);

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export const passwordOf = (user) => `secret-of-${user}`;

/**
 * Debian's Mosquitto, with the access rules that the manual gives, and a log-in for `office` and each of `users`. It
 * listens for each scheme, the secure ones only with a `certificate`.
 */
export async function startMosquitto(
  folder,
  { users = [], certificate, host = '127.0.0.1', command = [] } = {},
) {
  const [config, passwords, rules] = ['mosquitto.conf', 'passwd', 'acl'].map((name) => join(folder, name));
  writeFileSync(rules, /```text\n(user office[^`]*)```/.exec(readFileSync(MANUAL, 'utf8'))[1]);
  writeFileSync(passwords, ['office', ...users].map((user) => `${user}:${passwordOf(user)}\n`).join(''));
  execFileSync('mosquitto_passwd', ['-U', passwords], { stdio: 'pipe' });
  const lines = [`user ${userInfo().username}`, `password_file ${passwords}`, `acl_file ${rules}`];
  const ports = {};
  for (const scheme of ['mqtt', 'ws', ...(certificate ? ['mqtts', 'wss'] : [])]) {
    lines.push(`listener ${(ports[scheme] = await freePort())} ${host}`, 'socket_domain ipv4');
    if (scheme.startsWith('ws')) lines.push('protocol websockets');
    if (['mqtts', 'wss'].includes(scheme))
      lines.push(`certfile ${certificate.file}`, `keyfile ${certificate.keyFile}`);
  }
  writeFileSync(config, `${lines.join('\n')}\n`);
  const broker = {
    urlOf: (user, scheme = 'mqtt', password = passwordOf(user)) =>
      `${scheme}://${user}:${password}@${host}:${ports[scheme]}`,
    async start() {
      const [program, ...args] = [...command, '/usr/sbin/mosquitto', '-c', config];
      let said = '';
      broker.child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
      broker.child.stderr.on('data', (chunk) => (said = (said + chunk).slice(0, 4000)));
      await until('Mosquitto', () => said.includes(' running') || broker.child.exitCode !== null);
      if (broker.child.exitCode !== null) throw new Error(said);
      return broker;
    },
    stop: (signal) => endProcess(broker.child, signal),
  };
  return broker.start();
}

/** A client that notes all that it hears under `filter`. */
export async function listenTo(url, filter = 'vitrine/#', options = {}) {
  const client = await mqtt.connectAsync(url, { reconnectPeriod: 0, ...options }, false);
  const heard = [];
  let ids = 0;
  client.on('error', () => undefined).on('message', (topic, payload) => heard.push({ topic, payload }));
  if (filter) await client.subscribeAsync(filter);
  const all = (name, topic) =>
    heard.flatMap((one) =>
      one.topic === `vitrine/${name}/${topic}` && one.payload.length ? [one.payload] : [],
    );
  const replies = (name) => all(name, 'reply').map((payload) => JSON.parse(payload));
  const tell = (name, command, more) =>
    client.publishAsync(`vitrine/${name}/command`, JSON.stringify(command), { qos: 1, ...more });
  return {
    ...{ client, heard, all, replies, tell },
    status: (name) => JSON.parse(all(name, 'status').at(-1) ?? 'null'),
    /** Gives the reply. */
    async ask(name, command) {
      const id = `${client.options.clientId}-${++ids}`;
      await tell(name, { id, ...command });
      return until(`the reply to ${command.command}`, () => replies(name).find((reply) => reply.id === id));
    },
    close: () => client.endAsync(true),
  };
}
