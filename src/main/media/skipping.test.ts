import { expect, it } from 'vitest';
import { still } from '../../../e2e/rig/media.js';
import { realCard } from '../testing/scratch';

it.each(['a.png', 'http://127.0.0.1:9/live.m3u8'])(
  'skips %s once it is found to crash the stage',
  async (file) => {
    const { media } = (await realCard({ 'a.png': still(1, { size: '320x180' }) })).card;
    const { id } = (await media.inspect(file)).media;
    expect((await media.inspect(file)).media.id).toBe(id);
    expect([media.isSkipped(id), media.skipCrashing(id).file, media.isSkipped(id)]).toEqual([
      false,
      file,
      true,
    ]);
    expect(await media.inspect(file)).toMatchObject({ media: null, findings: [{ code: 'crashes-stage' }] });
  },
);
