import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const ANSWER_MS = 2000;
const LOOK_AGAIN_MS = 250;
/** X11's greeting, with version 0. It is refused: a server resets when the last client that it has let in leaves. */
const X_GREETING = Buffer.from('l'.padEnd(12, '\0'));

/** With a `greeting` it has to answer, as a server that is frozen still takes connections. */
async function answers(path: string, greeting?: Buffer): Promise<boolean> {
  const socket = connect(path).on('error', () => undefined);
  if (greeting) socket.write(greeting);
  return once(socket, greeting ? 'data' : 'connect', { signal: AbortSignal.timeout(ANSWER_MS) })
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** False where that cannot be told, as for a display on another machine. */
async function isDisplayAway(): Promise<boolean> {
  const { DISPLAY, WAYLAND_DISPLAY, XDG_RUNTIME_DIR = '/' } = process.env;
  if (process.platform !== 'linux') return false;
  if (!DISPLAY) return WAYLAND_DISPLAY ? !(await answers(resolve(XDG_RUNTIME_DIR, WAYLAND_DISPLAY))) : false;
  const number = /^(?:unix)?:(\d+)/.exec(DISPLAY)?.[1];
  if (!number) return false;
  const path = `/tmp/.X11-unix/X${number}`;
  // A container or a service with a private /tmp may reach the server only by a name that Node cannot connect to.
  const isOutOfReach = !existsSync(path) && readFileSync('/proc/net/unix', 'utf8').includes(`@${path}\n`);
  return !isOutOfReach && !(await answers(path, X_GREETING));
}

/** Waits until this machine's X or Wayland server answers. Gives whether it was away. */
export async function waitForDisplay(stopping: AbortSignal, tell: (text: string) => void): Promise<boolean> {
  if (!(await isDisplayAway())) return false;
  tell('The display has gone. Play starts again when it is back.');
  do await sleep(LOOK_AGAIN_MS);
  while (!stopping.aborted && (await isDisplayAway()));
  return true;
}
