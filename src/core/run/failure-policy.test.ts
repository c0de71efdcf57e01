import { expect, it } from 'vitest';
import { video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';

const LOOPS = {
  'a playlist': { 'autoplay.bsp': ['a.mpg'] },
  'a table': { 'autoplay.csv': ['EVENTS,,button:0', 'STATE,a.mpg,a.mpg'] },
  'a script': {
    'autorun.brs': [
      'v = CreateObject("roVideoPlayer") : v.SetLoopMode(true) : v.PlayFile("a.mpg")',
      'wait(0, CreateObject("roMessagePort"))',
    ],
  },
};

it.each(Object.keys(LOOPS))('%s tries a loop that keeps failing again after each second', async (name) => {
  const { run, items, wait } = await startCard({ 'a.mpg': video(5), ...LOOPS[name] });
  for (let round = 0; round < 8; round++) {
    const [{ id }] = items();
    run.fromStage({ type: 'started', item: id });
    run.fromStage({ type: 'failed', item: id, reason: 'a loose stick' });
    await wait(999);
    expect(items()[0]?.id ?? id).toBe(id);
    await wait(1);
    expect(items()[0].id).toBeGreaterThan(id);
  }
});
