import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { openFramebuffer } from './framebuffer.js';
import { HALF_DRAWN } from './row-follower.js';
import { endProcess } from './wait.js';

/** A virtual screen whose pixels can be read from outside the program that draws on it. */
export async function startScreen(width = 1280, height = 720, { lookEveryMs = 1, display: wanted } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-screen-'));
  const args = [
    ...(wanted ? [wanted] : []),
    '-displayfd',
    '1',
    '-screen',
    '0',
    `${width}x${height}x24`,
    '-fbdir',
    folder,
    '-nolisten',
    'tcp',
    '-br',
  ];
  const server = spawn('Xvfb', [...args, '-noreset'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const display = `:${String((await once(server.stdout, 'data'))[0]).trim()}`;
  const path = join(folder, 'Xvfb_screen0');
  const framebuffer = openFramebuffer(path);
  const watchers = [];

  return {
    display,
    width,
    height,
    /** The whole screen as it is now. `at` gives red, green and blue. */
    grab() {
      const pixels = framebuffer.rows(0, height);
      const at = (x, y) =>
        [2, 1, 0].map((part) => pixels[(Math.floor(y) * width + Math.floor(x)) * 4 + part]);
      return { pixels, at, width, height };
    },
    row: (y) => framebuffer.rows(y, 1),
    screenshot(file) {
      const input = ['-f', 'rawvideo', '-pix_fmt', 'bgr0', '-s', `${width}x${height}`, '-i', '-'];
      execFileSync('ffmpeg', ['-v', 'error', '-y', ...input, '-pix_fmt', 'rgb24', file], {
        input: this.grab().pixels,
      });
    },
    /** A list that grows with every change of the marker on the screen. */
    async watch() {
      const stop = new Int32Array(new SharedArrayBuffer(4));
      const thread = new Worker(new URL('watcher-thread.js', import.meta.url), {
        workerData: { path, stop: stop.buffer, lookEveryMs },
      });
      const sights = [];
      thread.on('message', (news) => (news === HALF_DRAWN ? sights.pop() : sights.push(news)));
      watchers.push({ stop, ended: once(thread, 'exit') });
      await once(thread, 'message');
      return sights;
    },
    async close() {
      for (const { stop, ended } of watchers) {
        Atomics.store(stop, 0, 1);
        await ended;
      }
      framebuffer.close();
      await endProcess(server);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
