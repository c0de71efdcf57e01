import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unzipSync, zipSync } from 'fflate';
import { expect, it, vi } from 'vitest';
import { makePrivateKey } from '../settings/update-keys';
import { cutPowerAfter } from '../testing/cut-power';
import { scratch } from '../testing/scratch';
import { KEY, onDisk, updateBytes, updateFile } from '../testing/updates';
import { AppSlots } from './app-slots';

vi.mock('node:fs/promises', async (real) =>
  (await import('../testing/cut-power')).behindPowerSwitch(await real()),
);

const fixture = (name) => fileURLToPath(new URL(`../store/fixtures/${name}`, import.meta.url));
const slotsIn = (dataDir) => new AppSlots(dataDir, '1.0.0');
const chosen = async (dataDir) => (await slotsIn(dataDir).choose()).slot?.version;
const repacked = (change) => {
  const files = unzipSync(updateBytes('2.0.0'));
  change(files);
  return zipSync(files);
};

it.each([
  ['unsigned', () => repacked((files) => delete files['manifest.sig']), 'it is not signed'],
  ["a stranger's", () => updateBytes('2.0.0', {}, makePrivateKey()), "not signed with this player's key"],
  ['altered in its manifest', () => repacked((files) => (files['manifest.json'][35] ^= 1)), 'altered'],
  [
    'altered in a file',
    () => repacked((files) => (files['app/package.json'][0] ^= 1)),
    '"package.json" is not as it was signed',
  ],
  [
    'given one more file',
    () => repacked((files) => (files['app/x.js'] = Buffer.from('1'))),
    '"app/x.js" was added',
  ],
  ['short of a file', () => repacked((files) => delete files['app/package.json']), 'altered'],
  ['cut short', () => updateBytes('2.0.0').subarray(0, 300), 'cut short'],
  ['empty', () => Buffer.alloc(0), 'no Vitrine update'],
  ['older', () => updateBytes('0.9.0'), 'older than the 1.0.0'],
  ['the same', () => updateBytes('1.0.0'), 'installed already'],
  ...['../out', 'dist/../../out', '/out', 'dist\\..\\..\\out', 'C:/out', 'dist/NUL.js'].map((path) => [
    `signed but holds ${path}`,
    () => updateBytes('2.0.0', { [path]: 'x' }),
    'leaves its slot',
  ]),
])('refuses an update that is %s, and writes nothing', async (_, make, reason) => {
  const dataDir = scratch();
  await expect(slotsIn(dataDir).install(onDisk(make()), KEY)).rejects.toThrow(reason);
  expect(readdirSync(dataDir)).toEqual([]);
});

it('refuses every update while no key is set', async () => {
  await expect(slotsIn(scratch()).install(updateFile('2.0.0'), '')).rejects.toThrow('updates are off');
});

it('keeps the slot before, goes back to it from a damaged one, and does not take a failed update again', async () => {
  const dataDir = scratch();
  const slots = slotsIn(dataDir);
  for (const version of ['2.0.0', '3.0.0', '4.0.0']) await slots.install(updateFile(version), KEY);
  expect(await slots.versions()).toEqual(['4.0.0', '3.0.0']);
  await expect(slots.install(updateFile('3.5.0'), KEY)).rejects.toThrow('older than the 4.0.0');
  writeFileSync(join(dataDir, 'updates-v1/3/app/package.json'), '[]');
  expect(await slots.choose()).toMatchObject({ slot: { version: '3.0.0' }, damaged: [{ number: 3 }] });
  await slots.putAside({ slot: 3, why: 'failed' });
  await expect(slots.install(updateFile('4.0.0'), KEY)).rejects.toThrow('has failed to start here');
  expect((await new AppSlots(dataDir, '3.0.1').choose()).slot).toBeUndefined();
});

it('leaves a whole app, old or new, wherever the power is cut, and can then be installed', async () => {
  const [before, next, last] = [scratch(), updateFile('4.0.0'), updateFile('5.0.0')];
  for (const version of ['2.0.0', '3.0.0']) await slotsIn(before).install(updateFile(version), KEY);
  const outcomes = [];
  for (let wasCut = true; wasCut;) {
    const dataDir = scratch();
    cpSync(before, dataDir, { recursive: true });
    wasCut = await cutPowerAfter(outcomes.length, () => slotsIn(dataDir).install(next, KEY));
    const { slot, damaged } = await slotsIn(dataDir).choose();
    expect([readFileSync(join(slot.root, 'dist/electron-main.cjs'), 'utf8'), damaged]).toEqual([
      `// ${slot.version}`,
      [],
    ]);
    outcomes.push(slot.version[0]);
    await slotsIn(dataDir).install(last, KEY);
    expect([await chosen(dataDir), readdirSync(join(dataDir, 'updates-v1')).length]).toEqual(['5.0.0', 2]);
  }
  expect(outcomes.join('')).toMatch(/^3{15,}4{3,}$/);
});

it('opens an update file and a slot of version 1', async () => {
  const [fresh, kept] = [scratch(), scratch()];
  await slotsIn(fresh).install(
    fixture('v1.vitrine-update'),
    readFileSync(fixture('v1-update-key.txt'), 'utf8'),
  );
  cpSync(fixture('updates-v1'), join(kept, 'updates-v1'), { recursive: true });
  expect([await chosen(fresh), await chosen(kept)]).toEqual(['2.0.0', '2.0.0']);
  expect(readdirSync(fresh, { recursive: true }).sort()).toEqual(
    readdirSync(kept, { recursive: true }).sort(),
  );
});
