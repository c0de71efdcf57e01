import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, patiently, problemsIn, SLOW, test } from './fixtures.js';
import { nameOf } from './rig/colours.js';
import { clip, flat, still, text } from './rig/media.js';
import { isolated, set, VITRINE, vitrine } from './rig/player.js';
import { interruptions, shows } from './rig/showings.js';
import { endProcess } from './rig/wait.js';

const shell = (folder, ...lines) =>
  vitrine(['shell', '--data-dir', join(folder, 'data')], {}, text(...lines));

test('vitrine shell says so when no player runs', ({ folder }) => {
  expect(shell(folder, 'dir')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no player is running'),
  });
});

test('the shell plays files and stores a logo, over the socket and on a serial line', async ({
  play,
  screen,
  folder,
  cable,
}) => {
  const [sights, line] = [await screen.watch(), await cable().plugIn()];
  const files = {
    'autorun.brs': text(
      'i = CreateObject("roImagePlayer") : sleep(val(ReadAsciiFile("delay"))) : i.DisplayFile("a.png")',
    ),
    'a.png': still(1),
    'b.png': still(2),
    'c.mp4': clip(3, { size: '640x360' }),
    'logo.png': flat('0xffa000', '200x100'),
    'slow.brs': text('WriteAsciiFile("delay", "999999")'),
  };
  const player = play(files, { args: set({ 'shell.port': line.path }) });
  await shows(sights, 1);
  expect(shell(folder, 'imageplay b.png')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Vitrine \d.*\nVitrine> \nShowing b.png.\n/),
  });
  await shows(sights, 2);
  await line.send('videoplay c.mp4\r');
  await patiently.poll(() => sights.at(-1)).toMatchObject({ clip: 3, frame: 29 });
  expect([interruptions(sights), line.received.includes('Playing c.mp4.')]).toEqual([[], true]);

  shell(folder, 'bootlogo logo.png', 'script slow.brs');
  await player.says(/slow.brs has ended/);
  shell(folder, 'reboot');
  await patiently
    .poll(() =>
      [
        [640, 360],
        [545, 315],
        [535, 360],
        [30, 30],
      ].map((at) => nameOf(screen.grab().at(...at))),
    )
    .toEqual(['amber', 'amber', 'black', 'black']);
  shell(folder, 'image b.png');
  await shows(sights, 2);
  expect(problemsIn(player)).toEqual([]);
});

test(
  'a script that fails keeps its picture and starts again; in a terminal, Ctrl-C opens its prompt',
  SLOW,
  async ({ play, screen, folder }) => {
    const sights = await screen.watch();
    const player = play({
      'a.mp4': clip(1, { size: '320x180', rate: 5, frames: 10 }),
      'autorun.bas': text(
        'v = CreateObject("roVideoPlayer") : v.SetLoopMode(1) : v.PlayFile("a.mp4")',
        'if ReadAsciiFile("ran") = "" then WriteAsciiFile("ran", "yes") : x = 1 / 0',
        'print "second run" : answer = 42',
        'spin:',
        'goto spin',
      ),
    });
    await player.says(
      /error: autorun.bas, line 2: division by zero.*Starting autorun.bas again.*second run/s,
    );
    const seen = sights.length;
    await patiently.poll(() => sights.length).toBeGreaterThan(seen + 5);
    expect(interruptions(sights)).toEqual([]);

    const command = `exec:${process.execPath} ${VITRINE} shell --data-dir ${join(folder, 'data')},pty,setsid,ctty`;
    const terminal = spawn('socat', ['stdio', command], { env: isolated({ TERM: 'xterm' }) });
    let shown = '';
    terminal.stdout.on('data', (chunk) => (shown += chunk));
    try {
      for (const [keys, answer] of [
        ['', 'Vitrine> '],
        ['\x03', 'BrightScript> '],
        ['? answer\r', ' 42'],
        ['\x1b[A + 1\r', ' 43'],
      ]) {
        terminal.stdin.write(keys);
        await patiently.poll(() => shown).toContain(answer);
      }
    } finally {
      await endProcess(terminal);
    }
  },
);
