import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { text } from '../../../e2e/rig/media.js';
import { eventually } from '../devices/testing/bench';
import { ArrivalOrder } from '../drives/arrival-order';
import { DiskVolume } from '../drives/disk-volume';
import { cutPowerAfter } from '../testing/cut-power';
import { scratch } from '../testing/scratch';
import { Keeper } from './keeper';
import { KeptStore } from './kept-store';
import { contentsOf } from './stick-contents';

vi.mock('node:fs/promises', async (real) =>
  (await import('../testing/cut-power')).behindPowerSwitch(await real()),
);

const stickOf = (name, files = { 'autoplay.bsp': text(name) }) => ({ id: name, name, root: scratch(files) });

function open(dataDir = scratch()) {
  const [logged, arrivals] = [[], new ArrivalOrder(scratch())];
  const banners = { announce: vi.fn(), showProgress: vi.fn() };
  const keeper = new Keeper(dataDir, {
    ...{ banners, arrivals },
    log: (event) => logged.push(event),
    isOn: () => true,
    isWorthKeeping: async ({ root }) => existsSync(join(root, 'autoplay.bsp')),
  });
  onTestFinished(() => keeper.close().then(() => arrivals.close()));
  const admit = (sticks) => {
    arrivals.onSticks(sticks);
    return keeper.onSticks(sticks).then(() => keeper.playable(sticks));
  };
  const admits = (sticks, ...names) =>
    eventually(async () => expect((await admit(sticks)).map(({ name }) => name)).toEqual(names));
  return { keeper, admit, admits, logged, banners, dataDir };
}

async function keep(dataDir, { name, root }) {
  const volume = new DiskVolume(root);
  await new KeptStore(dataDir).keep(name, volume, await contentsOf(volume), () => undefined);
}

it('keeps a stick with a control file, but not its key, and can go back to the one before', async () => {
  const { keeper, admit, admits } = open();
  await admits([stickOf('old')], 'the copy of old');
  const stick = stickOf('new', {
    'autoplay.bsp': text('a'),
    'in/b.png': text('b'),
    'vitrine-key.txt': text('k'),
  });
  await admits([stick], 'the copy of new');
  const [{ root }] = await admit([]);
  expect(readdirSync(root, { recursive: true }).sort()).toEqual(['autoplay.bsp', 'in', join('in', 'b.png')]);
  await eventually(() => expect(keeper.offers.toRestore).toBe('old'));
  await keeper.restore();
  await admits([], 'the copy of old');
});

it('plays a bare folder from its stick, and keeps it only when the operator says so', async () => {
  const { keeper, admits } = open();
  const photos = stickOf('photos', { 'a.jpg': text('a') });
  await admits([photos], 'photos');
  await admits([]);
  await admits([photos], 'photos');
  keeper.confirm();
  await admits([photos], 'the copy of photos');
});

it('goes back to the copy before when one byte has changed', async () => {
  const dataDir = scratch();
  for (const name of ['old', 'new']) await keep(dataDir, stickOf(name));
  writeFileSync(join(dataDir, 'kept-v1/2/card/autoplay.bsp'), 'now\n');
  const { admits, logged } = open(dataDir);
  await admits([], 'the copy of old');
  expect(logged).toMatchObject([{ code: 'damaged-copy' }]);
});

it('leaves a whole copy, old or new, wherever the power is cut', async () => {
  const [before, stick] = [scratch(), stickOf('c')];
  for (const name of ['a', 'b']) await keep(before, stickOf(name));
  const outcomes = [];
  for (let wasCut = true; wasCut;) {
    const dataDir = scratch();
    cpSync(before, dataDir, { recursive: true });
    wasCut = await cutPowerAfter(outcomes.length, () => keep(dataDir, stick));
    const store = new KeptStore(dataDir);
    for (const kept of await store.list()) expect(await store.damageTo(kept, {})).toBeUndefined();
    outcomes.push((await store.list())[0].manifest.name);
  }
  expect(outcomes.join('')).toMatch(/^b{10,}c{3,}$/);
});

it('opens a copy of version 1 whole', async () => {
  const dataDir = scratch();
  cpSync(new URL('../store/fixtures/kept-v1', import.meta.url), join(dataDir, 'kept-v1'), {
    recursive: true,
  });
  const store = new KeptStore(dataDir);
  const [kept] = await store.list();
  expect([kept.manifest.name, await store.damageTo(kept, {})]).toEqual(['MUSEUM', undefined]);
  expect(readFileSync(join(kept.root, 'autoplay.bsp'), 'utf8')).toBe('print kept\n');
});

it('stays with a restored copy if the newer stick was in at the start, however late it is listed', async () => {
  const [dataDir, newer] = [scratch(), stickOf('new')];
  for (const stick of [stickOf('old'), newer]) await keep(dataDir, stick);
  await new KeptStore(dataDir).folders.bringBack(1);
  const { admit, admits, logged } = open(dataDir);
  await admits([], 'the copy of old');
  await admit([{ ...newer, wasThereAtStart: true }]);
  await eventually(() =>
    expect(logged).toMatchObject([{ text: expect.stringContaining('was kept before') }]),
  );
  await admits([], 'the copy of old');
  await admits([newer], 'the copy of new');
});

it('takes what a script has copied or moved over its own pictures for no damage', async () => {
  const dataDir = scratch();
  const files = { 'a.png': text('a'), 'b.png': text('bb'), 'c.png': text('c'), 'd.png': text('dddd') };
  await keep(dataDir, stickOf('kiosk', files));
  const store = new KeptStore(dataDir);
  const [kept] = await store.list();
  await store.markAsWriting(kept);
  // The clock of files ticks every few milliseconds, and no script starts that soon.
  const fileTime = () => statSync(scratch()).ctimeMs;
  const keptAtMs = fileTime();
  await eventually(() => expect(fileTime()).toBeGreaterThan(keptAtMs + 20));
  const card = new DiskVolume(kept.root);
  await card.copy('b.png', 'a.png');
  await card.move('d.png', 'c.png');
  expect(await store.damageTo(kept, {})).toBeUndefined();
  kept.manifest.files[1].sha256 = 'as if the disk had changed it';
  expect(await store.damageTo(kept, {})).toBe('"b.png" is not as it was written');
});

it('takes "Copying" down when the stick changes under the copy, as it may be pulled before the next try', async () => {
  const { admit, banners } = open();
  const stick = stickOf('busy');
  banners.showProgress.mockImplementationOnce(() => writeFileSync(join(stick.root, 'late.png'), 'x'));
  await admit([stick]);
  await eventually(() =>
    expect(banners.announce).toHaveBeenLastCalledWith(expect.stringContaining('changed while')),
  );
});

it('copies a stick again when a file in a subfolder changes, or the copy is deleted', async () => {
  const { admit, admits, logged, dataDir } = open();
  const stick = stickOf('shop', { 'autoplay.bsp': text('in/a.png'), 'in/a.png': text('old') });
  const holds = (content) =>
    eventually(async () =>
      expect(readFileSync(join((await admit([stick]))[0].root, 'in/a.png'), 'utf8')).toBe(content),
    );
  await admits([stick], 'the copy of shop');
  writeFileSync(join(stick.root, 'in/a.png'), 'newer');
  await holds('newer');
  await eventually(() => expect(logged.filter(({ text }) => /is kept in/.test(text))).toHaveLength(2));
  rmSync(join(dataDir, 'kept-v1'), { recursive: true });
  await holds('newer');
});
