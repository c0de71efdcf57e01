import { parentPort, workerData } from 'node:worker_threads';
import { openFramebuffer } from './framebuffer.js';
import { readMarker } from './marker.js';
import { now } from './wait.js';

// Reads one row of the screen about 1,000 times a second, and reports each change.
const screen = openFramebuffer(workerData.path);
const y = Math.floor(screen.height * 0.45);
const [row, again] = [screen.rows(y, 1), screen.rows(y, 1)];
const stop = new Int32Array(workerData.stop);
let last = '';
do {
  const at = now();
  // Two reads that agree did not catch the row half drawn.
  if (!screen.rows(y, 1, row).equals(screen.rows(y, 1, again))) continue;
  const sight = readMarker(row, screen.width);
  if (JSON.stringify(sight) !== last) parentPort.postMessage({ at, ...sight });
  last = JSON.stringify(sight);
} while (Atomics.wait(stop, 0, 0, 0.9) === 'timed-out');
screen.close();
