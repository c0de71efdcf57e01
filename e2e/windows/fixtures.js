import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  cpSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/setup/run.js';
import { WINDOWS_PROGRAMS } from '../../scripts/setup/windows.js';
import { expect, test as base } from '../fixtures.js';
import { launchBrowserIn } from '../rig/browser.js';
import { writeCard } from '../rig/media.js';
import { isolated, set } from '../rig/player.js';
import { until } from '../rig/wait.js';
import { serveStandIns } from './stand-ins/programs.js';

export const INSTALLED = 'C:\\Program Files\\Vitrine';
const COMMAND = [`${INSTALLED}\\Vitrine.exe`, `${INSTALLED}\\resources\\app.asar\\dist\\cli.cjs`];
const PATIENCE_MS = 60_000;

const wineEnv = (home) => ({
  PATH: process.env.PATH,
  HOME: home,
  LANG: 'C.UTF-8',
  WINEPREFIX: join(home, 'windows'),
  WINEDEBUG: '-all',
  // It would offer to download these, and write to the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=d',
});

/** As the installer lays it out, with Windows Node in the place of Electron, of which there is none to be had. */
function installVitrine(drive) {
  const folder = join(drive, 'Program Files/Vitrine');
  const copy = (from, to) => cpSync(from, join(folder, to), { recursive: true });
  copy(WINDOWS_PROGRAMS.node, 'Vitrine.exe');
  copy(join(ROOT, 'packaging/bin/vitrine.cmd'), 'bin/vitrine.cmd');
  for (const part of ['package.json', 'dist', 'assets', 'node_modules/@resvg'])
    copy(join(ROOT, part), `resources/app.asar/${part}`);
  copy(WINDOWS_PROGRAMS.modules, 'resources/app.asar/node_modules');
  symlinkSync('app.asar', join(folder, 'resources/app.asar.unpacked'));
  cpSync(new URL('stand-ins', import.meta.url), join(drive, 'stand-ins'), { recursive: true });
}

export const test = base.extend({
  /** One Windows serves all tests. Each test has its own folders in it. */
  wine: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const home = mkdtempSync(join(tmpdir(), 'vitrine-wine-'));
      const env = wineEnv(home);
      execFileSync('wine', ['winecfg', '/v', 'win10'], { env, stdio: 'ignore' });
      installVitrine(join(env.WINEPREFIX, 'drive_c'));
      await use(env);
      execFileSync('wineserver', ['--wait'], { env });
      rmSync(home, { recursive: true, force: true });
    },
    { scope: 'worker', timeout: 300_000 },
  ],

  /** The test's `folder` is the drive T. Sticks go in as E or F. */
  async windows({ wine, folder, screen }, use, testInfo) {
    const standIns = await serveStandIns(folder);
    const env = {
      ...wine,
      NODE_OPTIONS: '--require C:/stand-ins/redirect.cjs',
      STAND_INS_PORT: standIns.port,
    };
    const drivePath = (letter) => join(wine.WINEPREFIX, 'dosdevices', `${letter.toLowerCase()}:`);
    const [started, browsers] = [[], []];
    // Wine is slow to notice a new drive, and names a file by any drive that holds it. So all are there from the start.
    const sticks = mkdtempSync(join(tmpdir(), 'vitrine-sticks-'));
    const drives = { T: folder, E: writeCard(join(sticks, 'E'), {}), F: writeCard(join(sticks, 'F'), {}) };
    for (const [letter, root] of Object.entries(drives)) symlinkSync(root, drivePath(letter));

    /** Windows Node cannot write to a Linux pipe, so its input and output are files. */
    function start(words, input = '') {
      const [inputFile, outputFile] = ['in', 'out'].map((name) =>
        join(folder, `${name}-${started.length}.txt`),
      );
      writeFileSync(inputFile, input);
      const files = [openSync(inputFile, 'r'), openSync(outputFile, 'a')];
      const child = spawn('wine', words, { env, cwd: folder, stdio: [...files, files[1]] });
      files.forEach((file) => closeSync(file));
      const program = {
        child,
        get output() {
          return readFileSync(outputFile, 'utf8').replaceAll('\r\n', '\n');
        },
        ended: once(child, 'exit').then(([status]) => ({ status, output: program.output })),
        says: (pattern) => until(pattern, () => pattern.exec(program.output), PATIENCE_MS),
      };
      started.push(program);
      return program;
    }
    const startVitrine = (args, input) => start([...COMMAND, ...args], input);

    const windows = {
      env,
      start,
      startVitrine,
      machine: standIns,
      driveC: join(wine.WINEPREFIX, 'drive_c'),
      run: (...words) => start(words).ended,
      vitrine: (args, input) => startVitrine([...args, '--data-dir', 'T:\\data'], input).ended,
      play: (args = [], settings = {}) =>
        startVitrine([
          'play',
          '--browser',
          ...args,
          '--data-dir',
          'T:\\data',
          ...set({ 'hid.auto': false, ...settings }),
        ]),
      /** Opens the newest address that the player has printed in this machine's Chromium. */
      async openStage(player) {
        await player.says(/^http:\S+\n/m);
        for (const browser of browsers.splice(0)) await browser.close();
        const args = [
          '--window-position=0,0',
          '--window-size=1280,721',
          '--autoplay-policy=no-user-gesture-required',
        ];
        // As an app, it has no toolbar.
        const app = `--app=${player.output.match(/^http:\S+/gm).at(-1)}`;
        const options = {
          headless: false,
          viewport: null,
          env: isolated({ DISPLAY: screen.display }),
          args: [...args, app],
        };
        browsers.push(await launchBrowserIn(mkdtempSync(join(folder, 'browser-')), options));
        const page = browsers[0].pages()[0] ?? (await browsers[0].waitForEvent('page'));
        return page;
      },
      /** Gives the stick's folder on this machine. */
      plugIn(letter, label, files) {
        const stick = writeCard(drives[letter], files);
        standIns.change({ sticks: [...standIns.read().sticks, { letter, label }] });
        return stick;
      },
      pull(letter) {
        standIns.change({ sticks: standIns.read().sticks.filter((stick) => stick.letter !== letter) });
      },
    };
    // Wine's services start with its first program, and hold the pipes of that one's first child for good.
    const warm = start([
      COMMAND[0],
      '-e',
      'child_process.spawnSync("reg", ["query", "HKCU"], { stdio: "ignore" }); console.log("warm"); setInterval(() => {}, 1e6)',
    ]);
    await warm.says(/warm/);
    await use(windows);

    for (const browser of browsers) await browser.close();
    // This ends the programs of this Wine alone.
    execFileSync('wineserver', ['--kill'], { env });
    await Promise.all([standIns.close(), ...started.map(({ ended }) => ended)]);
    for (const letter of Object.keys(drives)) rmSync(drivePath(letter));
    rmSync(sticks, { recursive: true });
    if (testInfo.status !== testInfo.expectedStatus) for (const { output } of started) console.log(output);
    for (const { output } of started) expect(output).not.toContain('Internal error');
  },
});
