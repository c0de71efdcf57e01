import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../fixtures.js';
import { text, writeCard } from '../rig/media.js';
import { INSTALLED, test } from './fixtures.js';
import { OWN_PLAN, SID } from './stand-ins/programs.js';

const WINLOGON = 'HKEY_LOCAL_MACHINE\\Software\\Microsoft\\Windows NT\\CurrentVersion\\Winlogon';
const UPDATES = 'HKEY_LOCAL_MACHINE\\Software\\Policies\\Microsoft\\Windows\\WindowsUpdate';
const USERS_POLICIES = `HKEY_USERS\\${SID}\\Software\\Microsoft\\Windows\\CurrentVersion\\Policies`;
const ANSWERS = ['--pin', '2468', '--no-stick-key'];
const DATA = 'C:\\ProgramData\\Vitrine';

/** Every value that install-kiosk could touch, by its path, as a .reg file writes it. */
async function registryOf(windows, folder) {
  const found = {};
  const keys = [
    'HKLM\\Software\\Policies',
    'HKLM\\Software\\Vitrine',
    'HKLM\\Software\\Microsoft\\WindowsUpdate',
    'HKLM\\Software\\Microsoft\\Windows\\CurrentVersion\\Policies',
    WINLOGON,
    `HKU\\${SID}`,
  ];
  for (const key of keys) {
    if ((await windows.run('reg', 'export', key, 'T:\\all.reg', '/y')).status) continue;
    for (const block of readFileSync(join(folder, 'all.reg'), 'utf16le')
      .replace(/\\\r\n */g, '')
      .split(/^\[/m))
      for (const [, name, data] of block.matchAll(/^"(.*?)"=(.*)/gm))
        found[`${block.split(']')[0]}\\${name}`] = data;
  }
  return found;
}

const kiosk = (windows, ...args) => windows.startVitrine(['install-kiosk', ...args]).ended;

test.beforeEach(({ windows }) =>
  rmSync(join(windows.driveC, 'ProgramData/Vitrine'), { recursive: true, force: true }),
);

test("install-kiosk makes Vitrine a standard user's shell, and --undo puts back every value", async ({
  windows,
  folder,
}) => {
  const owners = [
    `[${WINLOGON}]`,
    '"DefaultUserName"="Zoë \\"R&D\\" 館"',
    '"AutoLogonCount"=dword:00000003',
    `[${UPDATES}]`,
    `"activehoursend"=hex(7):${'61,00,'.repeat(60)}00,00,00,00`,
  ];
  writeFileSync(
    join(folder, 'own.reg'),
    ['\ufeffWindows Registry Editor Version 5.00', ...owners, ''].join('\r\n'),
    'utf16le',
  );
  await windows.run('reg', 'import', 'T:\\own.reg');
  const before = await registryOf(windows, folder);
  expect(before[`${WINLOGON}\\DefaultUserName`]).toContain('Zoë');

  expect((await kiosk(windows, '--dry-run')).output).toMatch(
    /Would make the standard user[^]*DisableTaskMgr = 1/,
  );
  expect(await kiosk(windows, ...ANSWERS, '--active-hours', '0-23')).toMatchObject({ status: 2 });
  windows.machine.change({ isAdministrator: false });
  expect(await kiosk(windows, ...ANSWERS)).toEqual({
    status: 1,
    output: expect.stringContaining('Run as administrator'),
  });
  expect(windows.machine.read().user).toBeUndefined();
  windows.machine.change({ isAdministrator: true });

  expect(await kiosk(windows, ...ANSWERS, '--active-hours', '9-22')).toMatchObject({ status: 0 });
  const installed = await registryOf(windows, folder);
  expect(installed).toMatchObject({
    [`${USERS_POLICIES}\\System\\Shell`]: JSON.stringify(
      `"${INSTALLED}\\Vitrine.exe" kiosk-shell --log-off --data-dir "${DATA}"`,
    ),
    [`${USERS_POLICIES}\\System\\DisableTaskMgr`]: 'dword:00000001',
    [`${USERS_POLICIES}\\Explorer\\NoDriveTypeAutoRun`]: 'dword:000000ff',
    [`${UPDATES}\\ActiveHoursStart`]: 'dword:00000009',
    [`${WINLOGON}\\AutoAdminLogon`]: '"1"',
    [`${WINLOGON}\\DefaultUserName`]: '"VitrineKiosk"',
  });
  expect(installed[`${WINLOGON}\\AutoLogonCount`]).toBeUndefined();
  expect(windows.machine.read().user).toMatchObject({
    groups: ['S-1-5-32-545'],
    isEnabled: true,
    neverExpires: true,
    hasProfile: true,
  });
  expect(windows.machine.read().activePlan).not.toBe(OWN_PLAN);
  const settings = join(windows.driveC, 'ProgramData/Vitrine/settings.json');
  expect(JSON.parse(readFileSync(settings, 'utf8'))['operator.pin']).toMatch(/^scrypt:/);
  expect((await windows.startVitrine(['settings']).ended).output).toContain(
    `To reach it: vitrine settings --data-dir ${DATA}`,
  );

  // A second install must not take the first one's values for the owner's.
  expect(await kiosk(windows, ...ANSWERS, '--no-auto-logon')).toMatchObject({ status: 0 });
  expect((await registryOf(windows, folder))[`${WINLOGON}\\DefaultUserName`]).toBe(
    before[`${WINLOGON}\\DefaultUserName`],
  );
  expect(await kiosk(windows, '--undo')).toMatchObject({ status: 0 });
  expect(await registryOf(windows, folder)).toEqual(before);
  expect(windows.machine.read()).toMatchObject({ user: { isEnabled: false }, activePlan: OWN_PLAN });
  expect([Object.keys(windows.machine.read().plans), existsSync(settings)]).toEqual([[OWN_PLAN], true]);
});

test("install-kiosk leaves someone else's user alone", async ({ windows }) => {
  const user = { Name: 'VitrineKiosk', Description: 'Front desk', SID, isEnabled: true };
  windows.machine.change({ user });
  expect(await kiosk(windows, ...ANSWERS)).toEqual({
    status: 1,
    output: expect.stringContaining('that Vitrine did not make'),
  });
  expect(await kiosk(windows, '--undo')).toMatchObject({ status: 0 });
  expect(windows.machine.read().user).toEqual(user);
});

test('a kiosk that the first release installed is taken over, with its counters and settings', async ({
  windows,
}) => {
  const { output } = await windows.run('cmd', '/c', 'echo %LOCALAPPDATA%');
  const old = join(windows.driveC, output.trim().slice(3).replaceAll('\\', '/'), 'vitrine/Data');
  const fixture = (name) => new URL(`../../src/main/store/fixtures/${name}-v1.json`, import.meta.url);
  writeCard(old, {
    'registry.json': readFileSync(fixture('registry')),
    'settings.json': readFileSync(fixture('settings')),
    'cache/clip': text('x'),
  });
  windows.machine.change({ hasOldTask: true });
  expect(await kiosk(windows, ...ANSWERS)).toMatchObject({ status: 0 });
  const read = async (command) =>
    JSON.parse((await windows.startVitrine([command, '--json', '--data-dir', DATA]).ended).output);
  expect(await read('registry')).toEqual(JSON.parse(readFileSync(fixture('registry'))).sections);
  expect(await read('settings')).toMatchObject({
    'display.rotate': JSON.parse(readFileSync(fixture('settings')))['display.rotate'],
  });
  expect([
    windows.machine.read().hasOldTask,
    existsSync(join(windows.driveC, 'ProgramData/Vitrine/cache')),
  ]).toEqual([false, false]);
  expect(await kiosk(windows, '--undo')).toMatchObject({ status: 0 });
});
