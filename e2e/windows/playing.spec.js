import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, problemsIn } from '../fixtures.js';
import { hlsOf } from '../rig/hls.js';
import { makeCertificate, serveFiles } from '../rig/web-server.js';
import { clip, still, text, writeCard } from '../rig/media.js';
import { decodedFiles } from '../rig/office.js';
import { interruptions, moves, showings, shows } from '../rig/showings.js';
import { updateMaker } from '../rig/updates.js';
import { until } from '../rig/wait.js';
import { test } from './fixtures.js';

const short = (id) => clip(id, { size: '640x360', frames: 15 });
const cached = (folder) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name)).toString('base64')]);

test('a film that plays while it is being cached shows every frame, and is cached whole', async ({
  windows,
  screen,
  folder,
}) => {
  const FRAMES = 80;
  const player = windows.play();
  await windows.openStage(player);
  await player.says(/Idle: Plug in[^]*video decoding|video decoding[^]*Idle: Plug in/);
  const sights = await screen.watch();
  // Its noise makes it large, so that the stage reads it in many pieces while it is written.
  const film = clip(1, {
    codec: 'mpeg2',
    size: '640x360',
    rate: 8,
    frames: FRAMES,
    filter: 'noise=alls=4:allf=t',
  });
  windows.plugIn('E', 'MUSÉE', { 'Wal ü.mpg': film });
  await until('it to start again', () => showings(sights).length > 1, 90_000);
  expect(showings(sights)[0].frames.map(({ frame }) => frame)).toEqual([...Array(FRAMES).keys()]);
  expect([...interruptions(sights), ...problemsIn(player)]).toEqual([]);
  expect(player.output).toContain('Playing "MUSÉE"');

  await windows.startVitrine(['prepare', 'E:\\', '--data-dir', 'T:\\undisturbed']).ended;
  const [whilePlaying, undisturbed] = ['data', 'undisturbed'].map((name) =>
    cached(join(folder, name, 'cache/v2')),
  );
  expect([whilePlaying.length, JSON.stringify(whilePlaying) === JSON.stringify(undisturbed)]).toEqual([
    1,
    true,
  ]);
  windows.pull('E');
  await player.says(/"MUSÉE" was taken out[^]*Idle: Plug in/);
});

test('sticks are kept, and "Go back to" outlasts a restart with the newer stick left in', async ({
  windows,
  screen,
}) => {
  const sights = await screen.watch();
  windows.plugIn('E', 'spring', { 'autoplay.mp4': short(1) });
  let player = windows.play([], { 'drives.keep': true });
  let page = await windows.openStage(player);
  await player.says(/"spring" is kept/);
  windows.pull('E');
  await player.says(/Playing "the copy of spring"/);
  windows.plugIn('F', 'summer', { 'autoplay.mp4': short(2) });
  await player.says(/Playing "the copy of summer"/);
  await moves(sights, 2);
  await page.keyboard.press('Control+Alt+Shift+O');
  for (const name of ['Settings', 'Go back to “spring”']) await page.getByRole('button', { name }).click();
  await patiently(page.locator('.operator')).toContainText('Go back to “summer”');
  await page.getByRole('button', { name: 'Exit Vitrine' }).click();
  await page.getByRole('button', { name: 'Yes, exit' }).click();
  expect((await player.ended).status).toBe(0);

  const letItStart = windows.machine.holdPowerShellBack();
  player = windows.play([], { 'drives.keep': true });
  await player.says(/Playing "the copy of spring"/);
  letItStart();
  await player.says(/"summer" was kept before/);
  await windows.openStage(player);
  await moves(sights, 1);
  expect(player.output).not.toContain('Copying');
});

test('a stick watcher that keeps failing is one problem, and sticks play once it works', async ({
  windows,
}) => {
  windows.machine.change({ cimFailure: 'Accès refusé' });
  windows.plugIn('E', 'late', { 'a.png': still(1) });
  const player = windows.play();
  await player.says(/warning: sticks: sticks cannot be listed \(Accès refusé\)/);
  windows.machine.change({ cimFailure: null });
  await player.says(/Playing "late"/);
  expect(problemsIn(player)).toHaveLength(1);
});

test('an update from a stick is installed, and runs', async ({ windows, screen, folder }) => {
  const { publicKey, make } = updateMaker(folder);
  windows.plugIn('E', 'card', { 'a.png': still(1), 'new.vitrine-update': make('9.0.0') });
  const sights = await screen.watch();
  const player = windows.play([], { 'update.key': publicKey });
  await windows.openStage(player);
  await player.says(/Vitrine 9.0.0 is installed, and starts now[^]*\nhttp:/);
  await patiently
    .poll(async () => JSON.parse((await windows.vitrine(['update', '--json'])).output).running)
    .toBe('9.0.0');
  await windows.openStage(player);
  await player.says(/starts now[^]*play a.png/);
  await shows(sights, 1);
  expect(problemsIn(player)).toEqual([]);
});

test('a stream over HTTPS is trusted by an authority in the Windows store', async ({
  windows,
  screen,
  folder,
}) => {
  const certificate = makeCertificate(folder);
  const site = await serveFiles(
    hlsOf(clip(1, { size: '640x360', frames: 60, extra: ['-g 30'] })),
    certificate,
  );
  windows.machine.change({ roots: [certificate.cert] });
  writeCard(join(folder, 'card'), { 'autoplay.bsp': text(`${site.url}index.m3u8`) });
  const sights = await screen.watch();
  await windows.openStage(windows.play(['T:\\card']));
  await moves(sights, 1).finally(() => site.close());
});

test('power saving puts the monitor to sleep, and a key wakes it', async ({ windows, folder }) => {
  writeCard(join(folder, 'card'), {
    'autorun.brs': text(
      'mode = CreateObject("roVideoMode") : keys = CreateObject("roKeyboard") : port = CreateObject("roMessagePort")',
      'keys.SetPort(port) : mode.SetPowerSaveMode(true) : wait(0, port) : mode.SetPowerSaveMode(false) : wait(0, port)',
    ),
  });
  const page = await windows.openStage(windows.play(['T:\\card']));
  await patiently.poll(() => windows.machine.read().monitorPower).toBe(2);
  await page.keyboard.press('a');
  await patiently.poll(() => windows.machine.read().monitorPower).toBe(-1);
});

test('a HEIC, a PDF and a TIFF are drawn', async ({ windows, screen }) => {
  const player = windows.play();
  await windows.openStage(player);
  const sights = await screen.watch();
  windows.plugIn('E', 'PHOTOS', decodedFiles());
  await until('all three', () => new Set(showings(sights).map(({ clip }) => clip)).size === 3, 90_000);
  expect(problemsIn(player)).toEqual([]);
});
