import { execFileSync, spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { endProcess, until } from './wait.js';

const ip = (words) => execFileSync('ip', words.split(' '));
let made = 0;

/**
 * Network namespaces on one hub. Each has a tap device whose frames come here, so `faults` can lose and delay them, and
 * a host's `side` can cut it off from those on another.
 */
export async function startLan(count) {
  const hub = createSocket('udp4');
  await once(hub.bind(0, '127.0.0.1'), 'listening');
  const lan = { hosts: [], faults: { loss: 0, jitterMs: 0 }, bytes: 0 };
  let isOpen = true;
  hub.on('message', (frame, { address }) => {
    const from = lan.hosts.find(({ plug }) => plug === address);
    lan.bytes += frame.length;
    for (const to of lan.hosts) {
      if (to === from || to.side !== from?.side || Math.random() < lan.faults.loss) continue;
      const pass = () => isOpen && hub.send(frame, hub.address().port + 1, to.plug);
      if (lan.faults.jitterMs) setTimeout(pass, Math.random() * lan.faults.jitterMs);
      else pass();
    }
  });
  const { port } = hub.address();
  for (let number = 1; number <= count; number++) {
    const [name, plug, address] = [`vit${process.pid}-${++made}`, `127.0.77.${number}`, `10.78.0.${number}`];
    const tap = `TUN,tun-type=tap,tun-name=${name},iff-no-pi`;
    const cable = spawn('socat', [tap, `UDP:127.0.0.1:${port},bind=${plug}:${port + 1}`], {
      stdio: 'ignore',
    });
    await until('a tap device', () => existsSync(`/sys/class/net/${name}`));
    ip(`netns add ${name}`);
    ip(`link set ${name} netns ${name}`);
    for (const words of [`addr add ${address}/24 dev ${name}`, `link set ${name} up`, 'link set lo up'])
      ip(`-n ${name} ${words}`);
    lan.hosts.push({ name, plug, address, cable, side: 0, command: ['ip', 'netns', 'exec', name] });
  }
  return Object.assign(lan, {
    async close() {
      isOpen = false;
      for (const { cable, name } of lan.hosts) {
        await endProcess(cable);
        ip(`netns delete ${name}`);
      }
      hub.close();
    },
  });
}
