import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { electronInUse } from '../scripts/setup/electron.js';
import { expect, patiently, test } from './fixtures.js';
import { still } from './rig/media.js';
import { isolated, startCommand, VITRINE, vitrine } from './rig/player.js';

function doctor(folder, env) {
  const { status, stdout } = vitrine(['doctor', '--json', '--data-dir', join(folder, 'data')], env);
  const { checks } = JSON.parse(stdout);
  for (const { state, fix } of checks) expect(Boolean(fix)).toBe(state !== 'fine');
  return {
    status,
    names: checks.map(({ name }) => name).join(),
    ...Object.fromEntries(checks.map((one) => [one.name, one])),
  };
}

test('doctor reports each part, with a fix for what is wrong', ({ folder }) => {
  const { status, names, player, display } = doctor(folder);
  expect(names.replace('sandbox,', '')).toBe(
    'player,display,hardware decoding,ffmpeg,sound,devices,disk space,clock',
  );
  expect([status, player.state, display.found]).toEqual([1, 'warning', 'there is no display here']);
});

test('doctor says what is on screen, and fails for a muted sink, a missing card and a dead player', async ({
  play,
  folder,
  screen,
  speaker,
}) => {
  const player = play({ 'a.png': still(1) }, { env: speaker.env });
  await player.says(/play a.png/);
  await patiently
    .poll(() => doctor(folder))
    .toMatchObject({
      status: 0,
      player: { found: expect.stringMatching(/runs, and shows a.png from card/) },
      sound: { state: 'fine' },
    });
  speaker.pactl('set-sink-mute', 'speaker', '1');
  const muted = doctor(folder);
  expect(muted).toMatchObject({ status: 1, sound: { found: expect.stringContaining('is muted') } });
  execFileSync('sh', ['-c', muted.sound.fix.replace('Raise it: ', '')], { env: isolated(speaker.env) });
  expect(doctor(folder).status).toBe(0);

  renameSync(join(folder, 'card'), join(folder, 'away'));
  await player.says(/Idle/);
  expect(doctor(folder)).toMatchObject({
    status: 1,
    player: { found: expect.stringContaining('The card is not there') },
  });
  await player.kill();
  expect(doctor(folder, { DISPLAY: screen.display })).toMatchObject({
    status: 1,
    player: { state: 'error', found: expect.stringContaining('none runs') },
    display: { state: 'fine' },
  });
});

test('where Electron may make no sandbox, play and doctor give the command that mends it', async ({
  folder,
  screen,
}) => {
  // As in Ubuntu 24.04: an ordinary user, who can make no namespace. The one that this allows is used up to become that user.
  const forbid =
    'echo 1 > /proc/sys/user/max_user_namespaces && exec unshare --user --map-user=1000 --map-group=1000 "$@"';
  const command = [
    'unshare',
    '--user',
    '--map-root-user',
    'sh',
    '-c',
    forbid,
    'sh',
    process.execPath,
    VITRINE,
  ];
  test.skip(spawnSync(command[0], [...command.slice(1), '--version']).status !== 0, 'needs user namespaces');
  const [{ dist }, copy] = [electronInUse(), join(folder, "npm's electron")];
  mkdirSync(copy);
  for (const name of readdirSync(dist))
    (/^(electron|chrome-sandbox)$/.test(name) ? copyFileSync : symlinkSync)(
      join(dist, name),
      join(copy, name),
    );
  chmodSync(join(copy, 'chrome-sandbox'), 0o755);
  const helper = `'${folder}/npm'\\''s electron/chrome-sandbox'`;
  const repair = `sudo chown root:root ${helper} && sudo chmod 4755 ${helper}\n`;
  for (const [args, end] of [
    [['doctor'], /clock:/],
    [['play'], /A browser is tried/],
  ]) {
    const env = { DISPLAY: screen.display, ELECTRON_OVERRIDE_DIST_PATH: copy };
    const started = startCommand([...args, '--data-dir', join(folder, 'data')], env, { command });
    await started.says(end).finally(() => started.close());
    expect(started.output).toContain(repair);
  }
});
