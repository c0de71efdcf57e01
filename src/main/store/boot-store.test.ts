import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../testing/scratch';
import { BootStore } from './boot-store';

it.each(['', '10 PR', '\0\0\0'])(
  'mends a boot script that reads %j from a good copy of version 1',
  async (garbage) => {
    const store = new BootStore(scratch());
    cpSync(new URL('fixtures/boot-v1', import.meta.url), store.folder, { recursive: true });
    const [whole, problems] = [await store.script(), []];
    writeFileSync(join(store.folder, whole.file), garbage);
    store.repair((problem) => problems.push(problem.code));
    expect([await store.script(), problems]).toEqual([whole, ['bad-boot-file']]);
    expect(readFileSync(join(store.folder, `damaged-${whole.file}`), 'utf8')).toBe(garbage);
  },
);

it('does not take a new script for a damaged one', async () => {
  const store = new BootStore(scratch());
  for (const name of ['a.bas', 'b.brs']) await store.store('script', name, Buffer.from(name));
  store.repair(expect.unreachable);
  expect([(await store.script()).text, readdirSync(store.folder).length]).toEqual(['b.brs', 2]);
});
