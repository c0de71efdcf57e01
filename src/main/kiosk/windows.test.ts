import { expect, it, vi } from 'vitest';
import { withUsersKey } from './windows-account';
import { parseHours } from './windows-policies';

// The rest is run under Wine, whose reg.exe cannot load a user's part of the registry.
const calls = vi.hoisted(() => []);
vi.mock('../system/child-process', () => ({
  async runChild(_, args) {
    calls.push(args.join(' '));
    if (args[0] === 'query') throw new Error('not found');
    return '';
  },
}));

it('loads the registry of a user who is not logged on, and unloads it after a failure too', async () => {
  const work = (key) => Promise.reject(new Error(key));
  await expect(withUsersKey({ sid: 'S-1', profile: 'C:\\Users\\K' }, work)).rejects.toThrow(
    'HKEY_USERS\\S-1',
  );
  expect(calls.slice(1)).toEqual(['load HKEY_USERS\\S-1 C:\\Users\\K\\NTUSER.DAT', 'unload HKEY_USERS\\S-1']);
});

it('takes the hours that Windows does', () => {
  expect(['6-24', ' 18:00 – 4 '].map(parseHours)).toEqual([
    { from: 6, to: 0 },
    { from: 18, to: 4 },
  ]);
  expect(['5-24', '9-9', '0-24', '9-25', '9:30-17', 'all day'].filter(parseHours)).toEqual([]);
});
