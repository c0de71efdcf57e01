import { parentPort, workerData } from 'node:worker_threads';
import { openFramebuffer } from './framebuffer.js';
import { rowFollower } from './row-follower.js';
import { now } from './wait.js';

// Reads one row of the screen again and again, and reports each change.
const screen = openFramebuffer(workerData.path);
const y = Math.floor(screen.height * 0.45);
const [row, again] = [screen.rows(y, 1), screen.rows(y, 1)];
const stop = new Int32Array(workerData.stop);
const follow = rowFollower((news) => parentPort.postMessage(news));
do {
  const at = now();
  if (screen.rows(y, 1, row).equals(screen.rows(y, 1, again))) follow(row, at);
} while (Atomics.wait(stop, 0, 0, workerData.lookEveryMs - 0.1) === 'timed-out');
screen.close();
