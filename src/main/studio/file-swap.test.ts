import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { DiskVolume } from '../drives/disk-volume';
import { scratch } from '../testing/scratch';
import { FileSwap } from './file-swap';

it('loses neither version if the one on the card cannot be put aside', async () => {
  const card = scratch({ 'a.png': Buffer.from('on the card'), 'b.png': Buffer.from('b') });
  const path = join(scratch({ earlier: Buffer.from('earlier') }), 'earlier');
  const files = new FileSwap(new DiskVolume(card));
  rmSync(dirname((await files.swap('b.png', null, true)).path), { recursive: true });
  await expect(files.swap('a.png', { path }, true)).rejects.toThrow('ENOENT');
  expect([join(card, 'a.png'), path].map((file) => readFileSync(file, 'utf8'))).toEqual([
    'on the card',
    'earlier',
  ]);
});
