import { expect, it, vi } from 'vitest';
import { MissingTool, Tools } from './tools';

const runChild = vi.hoisted(() => vi.fn());
vi.mock('../system/child-process', () => ({ runChild }));

it('looks again for an ffmpeg that did not answer while the machine was starting, and then no more', async () => {
  const warn = vi.fn();
  const tools = new Tools({ ffmpeg: process.execPath, ffprobe: '' }, warn);
  runChild.mockRejectedValue(new Error('it was stopped'));
  for (let tries = 0; tries < 2; tries++) await expect(tools.ffmpeg()).rejects.toThrow(MissingTool);
  runChild.mockReset().mockResolvedValue('--enable-libx264');
  expect([(await tools.ffmpeg()).path, (await tools.ffmpeg()).path]).toEqual([
    process.execPath,
    process.execPath,
  ]);
  expect([runChild.mock.calls.length, warn.mock.calls.length]).toEqual([1, 1]);
});
