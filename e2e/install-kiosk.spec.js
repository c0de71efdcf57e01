import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { writeCard } from './rig/media.js';
import { vitrine } from './rig/player.js';

const filesIn = (root) =>
  readdirSync(root, { recursive: true }).filter((name) => !lstatSync(join(root, name)).isDirectory());

test('install-kiosk fills a scratch root with sound units, asks for the PIN and key, and undoes it', ({
  folder,
}) => {
  test.skip(process.getuid() !== 0, 'needs root to make a user');
  const root = writeCard(join(folder, 'root'), {});
  const kiosk = (args, input) => vitrine(['install-kiosk', '--root', root, ...args], {}, input);
  const preview = kiosk(['--dry-run']).stdout;
  expect(kiosk([], '')).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a PIN') });
  expect(filesIn(root)).toEqual([]);

  const { status, stdout } = kiosk(['--set', 'display.rotate=90'], 'abcd\n2468\ny\n');
  expect([status, stdout]).toEqual([0, expect.stringContaining('A PIN is 4 to 12 digits.')]);
  const stored = join(root, 'var/lib/vitrine/settings.json');
  const settings = readFileSync(stored, 'utf8');
  expect(JSON.parse(settings)).toEqual({
    version: 1,
    'display.rotate': 90,
    'operator.pin': expect.stringMatching(/^scrypt:/),
    'drives.key': /this line:\s+(\w+)/.exec(stdout)[1],
  });
  expect(readFileSync(join(root, 'etc/passwd'), 'utf8')).toContain(`vitrine:x:${statSync(stored).uid}:`);
  const written = filesIn(root).filter((name) => name.includes('vitrine') && name.startsWith('etc'));
  expect(written).toHaveLength(12);
  for (const name of written) expect(preview).toContain(join(root, name));

  const check = (program, ...args) => {
    const result = spawnSync(program, args, { encoding: 'utf8' });
    return [result.status, `${result.stdout}${result.stderr}`];
  };
  expect(check('systemd-analyze', 'verify', join(root, 'etc/systemd/system/vitrine.service'))).toEqual([
    0,
    '',
  ]);
  for (const script of ['session', 'start-display', 'after-display'])
    expect(check('sh', '-n', join(root, 'etc/vitrine', script))).toEqual([0, '']);

  expect(kiosk([], '\n').status).toBe(0);
  expect(kiosk(['--undo']).status).toBe(0);
  expect(filesIn(root).filter((name) => written.includes(name))).toEqual([]);
  expect([existsSync(stored), readFileSync(stored, 'utf8')]).toEqual([true, settings]);
});
