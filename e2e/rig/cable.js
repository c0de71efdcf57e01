import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { endProcess, until } from './wait.js';

/** A serial device at `path`, on a real pseudo-terminal. It starts unplugged. `heard` is given what it is sent. */
export function serialCable(path, heard = () => undefined) {
  let socat;
  const cable = {
    path,
    received: Buffer.alloc(0),
    get lines() {
      return cable.received.toString().split('\r').slice(0, -1);
    },
    async plugIn() {
      socat = spawn('socat', [`pty,raw,echo=0,link=${path}`, 'stdio'], { stdio: ['pipe', 'pipe', 'ignore'] });
      socat.stdin.on('error', () => undefined);
      socat.stdout.on('data', (bytes) => {
        cable.received = Buffer.concat([cable.received, bytes]);
        heard(bytes);
      });
      await until('the pseudo-terminal', () => existsSync(path));
      return cable;
    },
    /** Resolves when the bytes are on their way. */
    send: (bytes) => new Promise((sent) => socat.stdin.write(Buffer.from(bytes), sent)),
    unplug: () => socat && endProcess(socat),
  };
  return cable;
}

/** An Elo SmartSet touch packet. */
export function eloPacket(x, y, status = 0x01) {
  const bytes = [0x55, 0x54, status, x & 0xff, x >> 8, y & 0xff, y >> 8, 0xff, 0x00];
  return [...bytes, bytes.reduce((sum, byte) => sum + byte, 0xaa) & 0xff];
}
