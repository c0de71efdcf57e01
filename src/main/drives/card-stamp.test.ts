import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../testing/scratch';
import { isSameStamp, stampCard } from './card-stamp';

it.each([
  ['gallery.csv', false],
  ['winter.xlsx', false],
  ['autoschedule.txt', false],
  ['counts.csv', true],
  ['~$autoplay.xlsx', true],
  ['notes.txt', true],
])('after %s is written, the card is the same: %s', async (name, isSame) => {
  const card = scratch({ 'gallery.csv': Buffer.from('x') });
  const before = await stampCard(card);
  writeFileSync(join(card, name), 'longer');
  expect(isSameStamp(await stampCard(card), before, (file) => file === 'counts.csv')).toBe(isSame);
});
