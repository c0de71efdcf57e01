import { once } from 'node:events';
import { createServer } from 'node:net';
import { WebSocket } from 'ws';
import { until } from './wait.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * Xvfb has no touch screen, so touches go in through Chromium's debugging port. From there on they take the
 * path of a real panel's, gesture recognition included. Start the player with `args`.
 */
export async function touchPanel() {
  const port = await freePort();
  const findStage = async () => {
    const targets = await fetch(`http://127.0.0.1:${port}/json`).then(
      (response) => response.json(),
      () => [],
    );
    return targets.find(({ title }) => title === 'Vitrine')?.webSocketDebuggerUrl;
  };
  let [socket, sent] = [undefined, 0];
  async function touch(type, ...points) {
    if (!socket) await once((socket = new WebSocket(await until('the stage', findStage))), 'open');
    const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
    socket.send(
      JSON.stringify({ id: ++sent, method: 'Input.dispatchTouchEvent', params: { type, touchPoints } }),
    );
    const { error } = JSON.parse((await once(socket, 'message'))[0]);
    if (error) throw new Error(error.message);
  }
  return {
    args: ['--set', `browser.flags=--remote-debugging-port=${port}`],
    /** Each of these takes every finger that is then on the panel. */
    press: (...points) => touch('touchStart', ...points),
    move: (...points) => touch('touchMove', ...points),
    lift: () => touch('touchEnd'),
  };
}
