import { execFileSync, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { endProcess, until } from './wait.js';

const [NEAR, FAR] = ['10.77.0.1', '10.77.0.2'];

/** Tells of all that arrives, and answers the web with a red page. */
const LISTENER = `
  require('http').createServer((request, response) => response.setHeader('Content-Type', 'text/html').end('<body style="background: rgb(200 40 40)">'))
    .on('connection', () => console.log('tcp')).listen(80, () => console.log('ready'));
  for (const port of [53, 443, 3478]) require('dgram').createSocket('udp4').on('message', () => console.log('udp ' + port)).bind(port);`;

/** Two network namespaces with a cable between them. The far one is the near one's router and name server. */
export async function twoHosts() {
  const [near, far] = ['near', 'far'].map((name) => `vitrine-${name}-${process.pid}`);
  const ip = (words) => execFileSync('ip', words.split(' '));
  for (const name of [near, far]) ip(`netns add ${name}`);
  ip(`link add cable netns ${near} type veth peer name cable netns ${far}`);
  for (const [name, address] of [
    [near, NEAR],
    [far, FAR],
  ])
    for (const words of [`addr add ${address}/24 dev cable`, 'link set cable up', 'link set lo up'])
      ip(`-n ${name} ${words}`);
  ip(`-n ${near} route add default via ${FAR}`);
  const listener = spawn('ip', ['netns', 'exec', far, process.execPath, '-e', LISTENER]);
  const heard = [];
  listener.stdout.on('data', (chunk) => heard.push(...String(chunk).trim().split('\n')));
  await until('the far host', () => heard.pop());
  return {
    far: FAR,
    heard,
    /** What goes before a command that is to run on the near host. `folder` is for its resolver's file. */
    nearCommand(folder) {
      writeFileSync(`${folder}/resolv.conf`, `nameserver ${FAR}\n`);
      return [
        'ip',
        'netns',
        'exec',
        near,
        'sh',
        '-c',
        'mount --bind "$0" /etc/resolv.conf && exec "$@"',
        `${folder}/resolv.conf`,
      ];
    },
    async close() {
      await endProcess(listener);
      for (const name of [near, far]) ip(`netns delete ${name}`);
    },
  };
}
