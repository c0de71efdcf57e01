import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Conf from 'conf';
import { expect, it } from 'vitest';
import { scratch } from '../testing/scratch';
import { SettingsStore } from './settings-store';
import { DEFAULT_SETTINGS, parseSetting, SETTING_KEYS, SETTINGS } from './settings-table';

const open = (folder, overrides) =>
  new SettingsStore(folder, (configName, rest) => new Conf({ ...rest, configName }), overrides);
const holding = (json) => scratch({ 'settings.json': Buffer.from(json) });
const stored = (folder) => JSON.parse(readFileSync(join(folder, 'settings.json'), 'utf8'));

it('opens a file of version 1 whole, and writes the same form', () => {
  const folder = scratch({
    'settings.json': fileURLToPath(new URL('../store/fixtures/settings-v1.json', import.meta.url)),
  });
  const { current, problems } = open(folder);
  const values = {
    'display.rotate': 90,
    'drives.watch': '/srv/sticks',
    'network.lan': true,
    'sound.volume': 40,
  };
  expect([current, problems]).toEqual([{ ...DEFAULT_SETTINGS, ...values }, []]);

  const fresh = scratch();
  for (const [key, value] of Object.entries(values)) open(fresh).change(key, value);
  expect(stored(fresh)).toEqual(stored(folder));
});

it('writes nothing until something is changed, and never stores an override', () => {
  const folder = scratch();
  const store = open(folder, { 'display.rotate': 180 });
  expect(readdirSync(folder)).toEqual([]);
  store.change('sound.volume', 10);
  expect(store.current).toMatchObject({ 'display.rotate': 180, 'sound.volume': 10 });
  expect(stored(folder)).toEqual({ version: 1, 'sound.volume': 10 });
  store.change('sound.volume', undefined);
  expect(open(folder).current).toEqual(DEFAULT_SETTINGS);
});

it.each(['', '{"sound.vol', '[]', '\0\0\0'])(
  'uses the last good copy for %j, and keeps the bad one',
  (garbage) => {
    const folder = scratch();
    open(folder).change('sound.volume', 10);
    writeFileSync(join(folder, 'settings.json'), garbage);
    const store = open(folder);
    expect([store.current['sound.volume'], store.problems.length]).toEqual([10, 1]);
    store.change('display.rotate', 90);
    expect(stored(folder)).toEqual({ version: 1, 'sound.volume': 10, 'display.rotate': 90 });
    expect(readFileSync(join(folder, 'settings.damaged.json'), 'utf8')).toBe(garbage);
  },
);

it('ignores one bad value, and keeps keys that it does not know', () => {
  const folder = holding('{"display.rotate": 45, "later.key": [1, 2], "sound.volume": 5}');
  const store = open(folder);
  expect(store.current).toMatchObject({ 'display.rotate': 0, 'sound.volume': 5 });
  expect(store.problems[0].message).toContain('display.rotate takes 0, 90, 180 or 270, not 45');
  store.change('sound.volume', 6);
  expect(stored(folder)['later.key']).toEqual([1, 2]);
});

it('reads a file edited by hand, with nested keys and a byte-order mark', () => {
  expect(open(holding('\ufeff{"display": {"rotate": "270"}}')).current['display.rotate']).toBe(270);
});

it('reads values as they are typed', () => {
  expect(parseSetting('Network.LAN', 'on')).toEqual({ 'network.lan': true });
  expect(() => parseSetting('sound.volume', '')).toThrow('from 0 to 100');
  expect(() => parseSetting('Rotate', '90')).toThrow('Did you mean "display.rotate"?');
  expect(() => parseSetting('display.rotat', '90')).toThrow('Did you mean "display.rotate"?');
});

it('has every setting in the manual', () => {
  const manual = readFileSync(new URL('../../../docs/settings.md', import.meta.url), 'utf8');
  expect(SETTING_KEYS.filter((key) => !SETTINGS[key].isOneOfMany && !manual.includes(`\`${key}\``))).toEqual(
    [],
  );
});
