import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, vi } from 'vitest';
import { SimulatedClock } from '../../core/clock';
import { scratch } from '../testing/scratch';
import { RegistryStore } from './registry-store';

const FIXTURE = fileURLToPath(new URL('fixtures/registry-v1.json', import.meta.url));
const KEPT = { Lobby: { Café: '12', Whale: '3' }, User: { note: 'not a number' } };

function open(folder) {
  const problems = [];
  const store = new RegistryStore(folder, (problem) => problems.push(problem));
  return { store, registry: store.registry, problems };
}

it('opens version 1 whole, and writes the same form', async () => {
  const folder = scratch({ 'registry.json': FIXTURE });
  const { store, registry } = open(folder);
  expect(registry.toJSON()).toEqual(KEPT);
  registry.count('New', 'K');
  await store.erase('New');
  for (const name of ['registry.json', 'registry.last-good.json'])
    expect(readFileSync(join(folder, name), 'utf8')).toBe(readFileSync(FIXTURE, 'utf8'));
});

it('saves every count unasked, those made during a save too', async () => {
  const folder = join(scratch(), 'new');
  const { store, registry } = open(folder);
  for (let count = 0; count < 100; count++) registry.count('User', 'K');
  await vi.waitFor(() => expect(open(folder).registry.toJSON()).toEqual({ User: { K: '100' } }), 30_000);
  await store.saved();
});

it.each([
  '',
  '{"version":1,"sec',
  '\0\0\0',
  '[]',
  '{"version":1,"sections":{"A":1}}',
  '{"version":2,"sections":{}}',
])('uses the last good copy in place of %j, and keeps that aside', async (text) => {
  const folder = scratch({ 'registry.json': Buffer.from(text), 'registry.last-good.json': FIXTURE });
  const { store, registry, problems } = open(folder);
  expect(registry.toJSON()).toEqual(KEPT);
  expect(problems).toMatchObject([
    { code: 'bad-registry', message: expect.stringContaining('last good copy') },
  ]);
  registry.count('Lobby', 'Whale');
  await store.saved();
  const aside = readdirSync(folder).filter((name) => name.includes('damaged'));
  expect(aside.map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([text]);
  expect(open(folder)).toMatchObject({ problems: [] });
});

it('says once that it cannot save, counts on, and loses nothing when it can again', async () => {
  const folder = scratch();
  const { store, registry, problems } = open(folder);
  mkdirSync(join(folder, 'registry.json/in the way'), { recursive: true });
  for (let count = 0; count < 2; count++) {
    registry.count('User', 'K');
    await expect(store.saved()).rejects.toThrow(/cannot be saved/);
  }
  expect(problems).toMatchObject([{ code: 'registry-unwritable' }]);
  rmSync(join(folder, 'registry.json'), { recursive: true });
  await store.saved();
  expect(open(folder).registry.toJSON()).toEqual({ User: { K: '2' } });
});

it('spaces out the saves of a full registry, and still saves at once when asked', async () => {
  const [folder, clock] = [scratch(), new SimulatedClock(0)];
  const rest = vi.spyOn(clock, 'after');
  const store = new RegistryStore(folder, () => undefined, clock);
  const stored = () => JSON.parse(readFileSync(join(folder, 'registry.json'), 'utf8')).sections.User.K;
  const countAndSee = (count) => (
    store.registry.count('User', 'K'),
    vi.waitFor(() => expect(stored()).toBe(count), 30_000)
  );
  store.registry.write('Full', 'text', 'x'.repeat(2 ** 20));
  await countAndSee('1');
  store.registry.count('User', 'K');
  await vi.waitFor(() => expect(rest).toHaveBeenCalled(), 30_000);
  clock.stepTowards(Infinity);
  await countAndSee('3');
  // Each save is 2 MB, at 32 KB a second.
  await vi.waitFor(() => expect(rest.mock.lastCall[0]).toBeGreaterThan(60_000), 30_000);
  store.registry.count('User', 'K');
  await store.saved();
  expect(stored()).toBe('4');
});
