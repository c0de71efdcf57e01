import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';

const POWER = ['off', 'on', 'cooling', 'warming'];
const hash = (kind, text) => createHash(kind).update(text).digest('hex');

function answerOf(projector, command) {
  const [, level, name, value] = /^%([12])(\w{4}) (.*)$/.exec(command) ?? [];
  const reply = (text) => `%${level}${name}=${text}`;
  if (level > projector.level) return reply('ERR1');
  if (name !== 'POWR') {
    const lamp = `${projector.lampHours} ${Number(projector.power === 'on')}`;
    return reply({ LAMP: lamp, ERST: projector.errors, CLSS: projector.level, FILT: 77 }[name] ?? 'ERR1');
  }
  if (value === '?') return reply(POWER.indexOf(projector.power));
  if (!['0', '1'].includes(value)) return reply('ERR2');
  if (['cooling', 'warming'].includes(projector.power)) return reply('ERR3');
  projector.switched.push(POWER[value]);
  if (projector.power !== POWER[value]) projector.power = value === '1' ? 'warming' : 'cooling';
  if (projector.isQuick) projector.settle();
  return reply('OK');
}

/** Takes the proof of the password from the first command. Undefined if it is wrong. */
function withoutProof(line, { password }, challenge) {
  if (challenge.length === 8)
    return line.startsWith(hash('md5', challenge + password)) ? line.slice(32) : undefined;
  const theirs = /^[\da-f]{32}/.exec(line)?.[0] ?? '0';
  const mixed = (BigInt(`0x${theirs}`) ^ BigInt(`0x${challenge}`)).toString(16).padStart(32, '0');
  return line.startsWith(hash('sha256', mixed + password), 32) ? line.slice(96) : undefined;
}

/**
 * A projector, after the PJLink specification 2.10. `logIn` is `md5` for one from before that, which takes `PJLINK 2`
 * for a wrong password, or `sha256`. It warms up and cools until `settle`, unless it `isQuick`.
 */
export async function startProjector(given = {}) {
  const projector = {
    ...{ power: 'off', level: 2, lampHours: 1234, errors: '000000', switched: [], refusals: 0, ...given },
    settle: () => (projector.power = { warming: 'on', cooling: 'off' }[projector.power] ?? projector.power),
  };
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => undefined));
    const say = (line) => socket.write(`${line}\r`);
    let [challenge, unread] = [projector.password && randomBytes(4).toString('hex'), ''];
    say(projector.greeting ?? (challenge ? `PJLINK 1 ${challenge}` : 'PJLINK 0'));
    socket.on('data', (bytes) => {
      const lines = (unread + bytes).split('\r');
      unread = lines.pop();
      for (const line of lines) {
        if (challenge && line === 'PJLINK 2' && projector.logIn === 'sha256') {
          say(`PJLINK 2 ${(challenge = randomBytes(16).toString('hex'))}`);
          continue;
        }
        const isTooWeak = challenge?.length === 8 && projector.logIn === 'sha256';
        const command = challenge ? !isTooWeak && withoutProof(line, projector, challenge) : line;
        challenge = undefined;
        if (command) say(answerOf(projector, command));
        else socket.end('PJLINK ERRA\r', () => projector.refusals++);
      }
    });
  });
  await once(server.listen(given.port ?? 0, '127.0.0.1'), 'listening');
  return Object.assign(projector, {
    port: server.address().port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  });
}
