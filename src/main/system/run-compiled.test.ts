import { chownSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { scratch } from '../testing/scratch';
import { runCompiled } from './run-compiled';

const writing = (word) => `require('node:fs').writeFileSync(__dirname + '/said', '${word}');`;

async function compiledOnce() {
  const folder = scratch({ 'app.cjs': Buffer.from(writing('one')) });
  const [bundle, store] = [join(folder, 'app.cjs'), join(folder, 'code')];
  const run = () => {
    vi.useFakeTimers();
    const wasCompiled = runCompiled(bundle, store);
    if (!existsSync(store)) vi.runAllTimers();
    vi.useRealTimers();
    return [readFileSync(join(folder, 'said'), 'utf8'), wasCompiled];
  };
  expect(run()).toEqual(['one', false]);
  await expect.poll(() => existsSync(store), { timeout: 30_000 }).toBe(true);
  expect(run()).toEqual(['one', true]);
  return { bundle, store, run };
}

it('compiles afresh a bundle that has changed, though its length has not', async () => {
  const { bundle, run } = await compiledOnce();
  writeFileSync(bundle, writing('two'));
  expect(run()).toEqual(['two', false]);
});

it('does not run stored code that is damaged', async () => {
  const { store, run } = await compiledOnce();
  writeFileSync(store, readFileSync(store).fill(0xff, 100, 120));
  expect(run()).toEqual(['one', false]);
});

it.runIf(process.getuid?.() === 0)('does not run stored code of another user', async () => {
  const { store, run } = await compiledOnce();
  chownSync(store, 65534, 65534);
  expect(run()).toEqual(['one', false]);
});
