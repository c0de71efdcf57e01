import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { until } from '../../../e2e/rig/wait.js';
import { realCard, scratch } from '../testing/scratch';
import { DrawnPicture } from './drawn-picture';

afterEach(() => vi.useRealTimers());

it.each([
  [
    'that the stage waits for',
    60,
    async (converter, job) => (await converter.open(job)).stream.getReader().read(),
  ],
  ['that is drawn ahead', 600, (converter, job) => converter.store(job)],
])('ends a decoder that hangs on a picture %s after %i s, and says why', async (_, seconds, begin) => {
  const { engine } = await realCard({});
  const drawing = { format: 'tiff', path: join(scratch({ 'a.tif': Buffer.from('II') }), 'a.tif'), page: 1 };
  const picture = new DrawnPicture(drawing, engine, new AbortController().signal);
  const job = { ...(await picture.job()), args: ['-e', 'setInterval(() => {}, 1000)'] };
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const ended = begin(engine.converter, job).catch(() => undefined);
  await until('the decoder', () => vi.getTimerCount());
  await vi.advanceTimersByTimeAsync((seconds - 2) * 1000);
  expect(picture.failure).toBeUndefined();
  await vi.advanceTimersByTimeAsync(4000);
  await ended;
  expect(picture.failure.cause).toBe('drawing it took too long, or too much memory');
});
