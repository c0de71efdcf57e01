import { expect, it, onTestFinished, vi } from 'vitest';
import { eventually } from '../devices/testing/bench';
import { LinuxSticks } from './linux-sticks';

const machine = vi.hoisted(() => ({ refusals: 0, mountpoint: null, mounts: [] }));
vi.mock('../system/child-process', () => ({
  async runChild(program, [verb, , , options]) {
    const stick = { name: '/dev/sdb', type: 'disk', tran: 'usb', fstype: 'vfat', label: 'MUSEUM' };
    if (program === 'lsblk')
      return JSON.stringify({ blockdevices: [{ ...stick, mountpoint: machine.mountpoint }] });
    if (verb === 'mount' && machine.refusals-- > 0)
      throw new Error('Error looking up object for device /dev/sdb');
    if (verb === 'mount') machine.mounts.push(options.slice(0, 2));
    machine.mountpoint = verb === 'mount' ? '/media/MUSEUM' : null;
    return '';
  },
}));

it.runIf(process.platform === 'linux').each([
  [2, []],
  [5, [expect.stringMatching(/MUSEUM cannot be mounted \(Error looking up object/)]],
])('mounts a stick that udisks has refused %i times', async (refusals, expected) => {
  const asUser = vi.spyOn(process, 'getuid').mockReturnValue(1000);
  const warnings = [];
  const sticks = new LinuxSticks((_, message) => warnings.push(message));
  onTestFinished(() => sticks.close().then(() => asUser.mockRestore()));
  machine.refusals = refusals;
  await eventually(async () =>
    expect(await sticks.list()).toMatchObject([
      { name: 'MUSEUM', root: '/media/MUSEUM', wasThereAtStart: true },
    ]),
  );
  expect(warnings).toEqual(expected);
});

it.runIf(process.platform === 'linux')('mounts a stick for writing only while that is allowed', async () => {
  const sticks = new LinuxSticks(expect.unreachable);
  onTestFinished(() => sticks.close());
  [machine.refusals, machine.mounts] = [0, []];
  const [stick] = await sticks.list();
  await sticks.endWriting();
  await sticks.allowWriting(stick);
  await sticks.allowWriting(stick);
  await sticks.endWriting();
  expect(machine.mounts).toEqual(['ro', 'rw', 'ro']);
});
