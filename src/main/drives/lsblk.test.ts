import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { removableVolumes } from './lsblk';

// Written by hand in the form that lsblk prints. It was not recorded from these devices.
const machine = readFileSync(new URL('fixtures/lsblk.json', import.meta.url), 'utf8');

it('finds USB, CF and SD volumes, and no internal, system or network disk', () => {
  const volumes = removableVolumes(machine, (device) => device === '/dev/mmcblk1');
  expect(volumes.map(({ device, label, mountPoint }) => [device, label, mountPoint])).toEqual([
    ['/dev/sdb2', 'MUSÉE 1', '/media/ann/MUSÉE 1'],
    ['/dev/sdc', '', undefined],
    ['/dev/sdg1', 'CF', undefined],
    ['/dev/mmcblk1p1', 'SD', undefined],
  ]);
});

it.each([
  ['/media/stick', 1],
  ['/run/media/ann/boot', 1],
  ['/home/ann/stick', 1],
  ['/', 0],
  ['/boot/firmware', 0],
  ['/home', 0],
  ['/run/live/medium', 0],
])("takes an older lsblk's USB disk on %s for %i sticks", (mountpoint, count) => {
  const blockdevices = [{ name: '/dev/sda', type: 'disk', tran: 'usb', fstype: 'ext4', mountpoint }];
  expect(removableVolumes(JSON.stringify({ blockdevices }), () => false)).toHaveLength(count);
});
