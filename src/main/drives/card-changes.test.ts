import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually } from '../devices/testing/bench';
import { scratch } from '../testing/scratch';
import { CardChanges } from './card-changes';

it('notices a file in a subfolder that is edited between the look and the end of the loading', async () => {
  const card = scratch({ 'in/more.bsp': Buffer.from('one') });
  const [changes, named] = [new CardChanges(card), new Map([['in/more.bsp', true]])];
  await changes.follow(named);
  await changes.look(0, true);
  writeFileSync(join(card, 'in/more.bsp'), 'longer');
  await changes.follow(named);
  changes.markHandled();
  await eventually(async () => expect(await changes.look(0, true)).toBe(true));
});

it.each([
  ['during the first loading', -10, true],
  ['before it', -120, false],
  ['by a clock that was ahead', 3600, false],
])(
  'a file in a subfolder that was last saved %s counts as changed only if the loading may have missed that',
  async (_, seconds, isChange) => {
    const [card, nowMs] = [scratch({ 'in/more.bsp': Buffer.from('one') }), Date.now()];
    utimesSync(join(card, 'in/more.bsp'), 0, nowMs / 1000 + seconds);
    const changes = new CardChanges(card);
    await changes.follow(new Map([['in/more.bsp', true]]), { beganMs: nowMs - 60_000 });
    changes.markHandled();
    expect(await changes.look(0, true)).toBe(isChange);
  },
);
