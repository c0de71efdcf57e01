import { writeFileSync } from 'node:fs';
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
