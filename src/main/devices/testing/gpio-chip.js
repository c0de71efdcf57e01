import { rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { parseArgs } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { needsLinux } from '../../testing/needs';
import { scratch } from '../../testing/scratch';

const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];

/** What each version's tools accept, after their help and source. Any other flag is refused. */
const VERSIONS = {
  1: {
    version: '(libgpiod) v1.6.3',
    falling: 0,
    biases: ['as-is', 'disable', 'pull-down', 'pull-up'],
    gpiomon: { bias: text, format: text, 'line-buffered': flag },
    gpioget: { bias: text },
    gpioset: { bias: text, mode: text },
  },
  2: {
    version: 'v2.3 (libgpiod v2.3)',
    falling: 2,
    biases: ['pull-down', 'pull-up', 'disabled'],
    gpiomon: { bias: text, format: text, chip: text },
    gpioget: { bias: text, chip: text, numeric: flag },
    gpioset: { bias: text, chip: text },
  },
};

/** Hands its arguments to the chip, and prints what the chip answers. */
const tool = (name, version, socket) => `#!/bin/sh
[ "$1" = --version ] && echo "${name} ${version}" && exit
exec socat "unix-connect:${socket}" "system:echo $(printf '%s\\n' ${name} "$@" | od -An -v -tx1 | tr -d ' \\n'); exec cat >&3" 3>&1
`;

/** A model of a GPIO chip, behind stand-ins for gpiomon and gpioset. It starts unplugged. */
export function gpioChip(major) {
  needsLinux('GPIO');
  const { version, falling, biases, ...tools } = VERSIONS[major];
  const folder = scratch();
  const [path, socket] = [join(folder, 'gpiochip'), join(folder, 'socket')];
  for (const name of Object.keys(tools))
    writeFileSync(join(folder, name), tool(name, version, socket), { mode: 0o755 });
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
  /** By line: who has it. */
  const users = new Map();
  /** As on a Raspberry Pi, a line that is let go keeps its level. */
  const levels = new Map();
  /** From outside. */
  const driven = new Map();

  function request(connection, [name, ...args]) {
    const { values, positionals } = parseArgs({ args, options: tools[name], allowPositionals: true });
    const isHeld = major === 2 || name === 'gpioget' || values.mode === 'signal' || values['line-buffered'];
    if ((values.chip ?? positionals.shift()) !== path || !isHeld) throw new Error(`bad arguments: ${args}`);
    if (values.bias && !biases.includes(values.bias)) throw new Error(`bad bias: ${values.bias}`);
    if (name === 'gpioget')
      return void connection.end(
        `${positionals.map((line) => Number(driven.get(line) ?? values.bias === 'pull-up')).join(' ')}\n`,
      );
    for (const [line, level] of positionals.map((word) => word.split('='))) {
      if (users.has(line)) return void connection.destroy();
      users.set(line, { connection, ...values });
      levels.set(line, level);
      connection.on('close', () => users.delete(line));
    }
  }

  const server = createServer((connection) => {
    connection.on('error', () => undefined);
    connection.once('data', (hex) =>
      request(connection, Buffer.from(String(hex).trim(), 'hex').toString().trim().split('\n')),
    );
  }).listen(socket);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    server.close();
  });

  return {
    path,
    users,
    plugIn: () => writeFileSync(path, ''),
    unplug() {
      rmSync(path);
      levels.clear();
      for (const { connection } of users.values()) connection.destroy();
    },
    isHigh: (line) => levels.get(`${line}`) === '1',
    isLow: (line) => levels.get(`${line}`) === '0',
    drive(line, isHigh) {
      driven.set(`${line}`, isHigh);
      const { connection, format } = users.get(`${line}`) ?? {};
      connection?.write(`${format.replace('%o', line).replace('%e', isHigh ? 1 : falling)}\n`);
    },
  };
}
