import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { electronInUse } from '../scripts/setup/electron.js';
import { ROOT } from '../scripts/setup/run.js';
import { expect, problemsIn, test } from './fixtures.js';
import { clip, text, writeCard } from './rig/media.js';
import { decodedFiles } from './rig/office.js';
import { isolated, startCommand } from './rig/player.js';
import { moves } from './rig/showings.js';

const NOBODY = 65534;
const { dist: ELECTRON, isOfficial } = electronInUse();

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Its cards need ffmpeg, the script worker, a page's agent and the decoders, so a file that the package lacks shows. */
async function playsACard({ folder, screen }, env, options, whilePlaying = () => {}) {
  const card = writeCard(join(folder, 'card'), {
    'a.mpg': clip(1, { codec: 'mpeg2', size: '640x360' }),
    'a.html': text('<script>new BSMessagePort().PostBSMessage({ is: "here" })</script>'),
    'autorun.brs': text(
      'port = CreateObject("roMessagePort")',
      'options = {url: "file:/a.html", port: port, brightsign_js_objects_enabled: true}',
      'page = CreateObject("roHtmlWidget", CreateObject("roRectangle", 0, 0, 40, 40), options) : page.Show()',
      'while wait(0, port).GetData().reason <> "message" : end while',
      'video = CreateObject("roVideoPlayer") : video.SetLoopMode(true) : video.PlayFile("a.mpg")',
      'while true : wait(0, port) : end while',
    ),
  });
  const sights = await screen.watch();
  const player = startCommand(
    ['play', card],
    { DISPLAY: screen.display, ...homeIn(folder), ...env },
    options,
  );
  try {
    await moves(sights, 1).catch(() => expect(player.output).toBe('a moving picture'));
    await whilePlaying(player);
  } finally {
    await player.close();
  }
  expect(problemsIn(player)).toEqual([]);
  const decoding = startCommand(
    ['prepare', writeCard(join(folder, 'photos'), decodedFiles())],
    homeIn(folder),
    options,
  );
  await decoding.ended;
  expect(decoding.output).toContain('3 of 3 files ready');
  return player.output;
}

const homeIn = (folder) => ({ HOME: join(folder, 'home'), XDG_DATA_HOME: undefined });

/** The checkout as it is now, committed or not, with nothing built. */
function copySource(folder) {
  const ignored = ['.git', ...readFileSync(join(ROOT, '.gitignore'), 'utf8').split(/\/?\n/)].filter(Boolean);
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !ignored.includes(relative(ROOT, path)) });
  return folder;
}

const SOURCES = {
  'an npm pack tarball'(folder) {
    // It is built already, and building again would take the files from under the other tests.
    const [{ filename }] = JSON.parse(
      run(ROOT, 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', folder),
    );
    return join(folder, filename);
  },
  'a git URL'(folder) {
    const source = copySource(join(folder, 'source'));
    run(source, 'git', 'init');
    run(source, 'git', 'add', '.');
    run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=', 'commit', '--no-gpg-sign', '-m', 'Test');
    return `git+file://${source}`;
  },
};

for (const [name, make] of Object.entries(SOURCES)) {
  test(`installed from ${name}, it plays in Electron, or else in a browser`, async ({ folder, screen }) => {
    const project = writeCard(join(folder, 'project'), { 'package.json': text('{}') });
    run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', make(folder));
    const options = { command: [join(project, 'node_modules/.bin/vitrine')], cwd: folder };
    const withElectron = { ELECTRON_OVERRIDE_DIST_PATH: ELECTRON };
    expect(await playsACard({ folder, screen }, withElectron, options)).toContain('Started in Electron');
    const without = { ELECTRON_OVERRIDE_DIST_PATH: undefined, ELECTRON_MIRROR: 'http://127.0.0.1:1/' };
    expect(await playsACard({ folder, screen }, without, options)).toMatch(
      /Electron cannot be used: it could not be downloaded.*\n.*Starting in a browser/,
    );
  });
}

test('the .deb installs, plays for an ordinary user in the sandbox, and is removed', async ({
  folder,
  screen,
}) => {
  test.skip(process.getuid() !== 0, 'needs root');
  test.skip(existsSync('/opt/Vitrine'), "would replace this machine's own Vitrine");
  const source = copySource(join(folder, 'source'));
  run(source, 'cp', '-al', join(ROOT, 'node_modules'), '.');
  const env = { ...process.env, ELECTRON_OVERRIDE_DIST_PATH: ELECTRON };
  execFileSync('npm', ['run', 'package', '--', '--linux', 'deb', '-c.deb.compression=gz'], {
    cwd: source,
    env,
    stdio: 'pipe',
  });
  const [name] = readdirSync(join(source, 'release')).filter((file) => file.endsWith('.deb'));
  expect(name.includes('-test-')).toBe(!isOfficial);
  expect(run(source, 'dpkg-deb', '--field', `release/${name}`, 'Depends')).toMatch(/^ffmpeg,/);

  chmodSync(folder, 0o755);
  mkdirSync(join(folder, 'home'));
  chownSync(join(folder, 'home'), NOBODY, NOBODY);
  const asUser = { command: ['/usr/bin/vitrine'], uid: NOBODY, gid: NOBODY, cwd: folder };
  const asUserRun = (program, ...args) =>
    spawnSync(program, args, {
      ...asUser,
      env: isolated({ DISPLAY: screen.display, ...homeIn(folder) }),
      encoding: 'utf8',
    });
  try {
    run(source, 'dpkg', '--install', `release/${name}`);
    const files = run(source, 'dpkg', '--listfiles', 'vitrine');
    for (const file of [
      'vitrine.desktop',
      'vitrine.svg',
      'licences/libraries.txt',
      'LICENSES.chromium.html',
      'docs/install.md',
    ])
      expect(files).toContain(file);
    expect(files).not.toMatch(/\/ff(mpeg|probe)$/m);
    const fuses = await getCurrentFuseWire('/opt/Vitrine/vitrine');
    expect(
      String.fromCharCode(
        fuses[FuseV1Options.EnableNodeCliInspectArguments],
        fuses[FuseV1Options.OnlyLoadAppFromAsar],
      ),
    ).toBe('01');

    const output = await playsACard({ folder, screen }, {}, asUser, (player) => {
      expect(readFileSync(`/proc/${player.part('renderer')}/status`, 'utf8')).toMatch(
        /Uid:\s65534[^]*Seccomp:\s2/,
      );
      expect(
        player
          .processes()
          .map(({ command }) => command)
          .join(),
      ).not.toContain('--no-sandbox');
      const { checks } = JSON.parse(asUserRun('vitrine', 'doctor', '--json').stdout);
      expect(checks.find((check) => check.name === 'ffmpeg').state).toBe('fine');
      expect(asUserRun('vitrine', 'devices').stdout).not.toContain('did not load');
    });
    expect(output).toContain('Started in Electron');
    expect(asUserRun('vitrine', 'install-kiosk', '--dry-run').stdout).toContain(
      "'/opt/Vitrine/bin/vitrine' play --kiosk",
    );
    // As the desktop's menu starts it.
    const smoke = asUserRun(
      process.execPath,
      join(source, 'scripts/packaging/smoke-test.js'),
      '/opt/Vitrine/vitrine',
    );
    expect(smoke.stdout + smoke.stderr).toContain('/opt/Vitrine/vitrine plays.');
  } finally {
    run(source, 'dpkg', '--purge', 'vitrine');
  }
  expect([existsSync('/opt/Vitrine'), readdirSync('/usr/bin').includes('vitrine')]).toEqual([false, false]);
});
