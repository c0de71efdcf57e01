import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, IN_BROWSER, patiently, test as base } from './fixtures.js';
import { nameOf } from './rig/colours.js';
import { clip, made, still, text, writeCard } from './rig/media.js';
import { CHORD, operatorOf, READABLE } from './rig/operator.js';
import { isolated, set, startCommand, vitrine } from './rig/player.js';
import { moves, shows } from './rig/showings.js';
import { endProcess, now, until } from './rig/wait.js';

const test = base.extend({
  /** Starts another program on the test's screen. */
  async start({ screen }, use) {
    const started = [];
    await use(([program, ...args], env) => {
      started.push(
        spawn(program, args, { env: isolated({ DISPLAY: screen.display, ...env }), stdio: 'ignore' }),
      );
      return started.at(-1);
    });
    for (const child of started.reverse()) await endProcess(child);
  },
});

/** Blue, inside a red line one pixel wide. */
const framed = () =>
  made('png', ['-f lavfi -i color=0x2828C8:s=1278x718,format=rgb24,pad=1280:720:1:1:0xC82828 -frames:v 1']);

function edgesOf({ at, width, height }) {
  const inward = (depth) => [
    at(depth, 300),
    at(300, depth),
    at(width - 1 - depth, 300),
    at(300, height - 1 - depth),
  ];
  return [...inward(0), at(0, 0), at(width - 1, height - 1), ...inward(1)].map(nameOf).join(' ');
}
const EXACT = 'red red red red red red blue blue blue blue';

for (const [stage, args] of [
  ['Electron', []],
  ['a browser', ['--browser']],
])
  for (const hasManager of [false, true])
    test(
      `${stage} covers the screen to the pixel, with ${hasManager ? 'a' : 'no'} window manager`,
      args.length ? IN_BROWSER : {},
      async ({ play, screen, start }) => {
        if (hasManager) start(['openbox', '--sm-disable']);
        play({ 'a.png': framed() }, { args });
        await patiently.poll(() => edgesOf(screen.grab())).toBe(EXACT);
      },
    );

test('a kiosk stays in front of another program, and keeps the keys', async ({ play, screen, start }) => {
  start(['openbox', '--sm-disable']);
  const sights = await screen.watch();
  const table = text('EVENTS,,keyboard:x', 'STATE,a.png,b.png', 'STATE,b.png');
  play(
    { 'a.png': still(1), 'b.png': framed(), 'autoplay.csv': table },
    { args: ['--kiosk'], env: { XDG_CURRENT_DESKTOP: 'Openbox' } },
  );
  await shows(sights, 1);
  start(['ffplay', '-f', 'lavfi', 'color=white:s=1000x700', '-window_title', 'Dialog'], {
    SDL_RENDER_DRIVER: 'software',
  });
  screen.xdotool('search', '--sync', '--onlyvisible', '--name', '^Dialog$', 'windowactivate');
  await patiently.poll(() => (screen.xdotool('key', 'x'), edgesOf(screen.grab()))).toBe(EXACT);
  await patiently.poll(() => String(screen.xdotool('getactivewindow', 'getwindowname'))).toBe('Vitrine\n');
});

test(
  'under Wayland a browser plays, and a window that gets no frames is not taken for a hang',
  IN_BROWSER,
  async ({ play, screen, start, folder }) => {
    const wayland = { XDG_RUNTIME_DIR: folder, WAYLAND_DISPLAY: 'wayland' };
    // It draws into the test's screen, so that its pixels can be read.
    const size = ['--width=1280', '--height=720'];
    const compositor = start(
      [
        'weston',
        '--backend=x11-backend.so',
        '--use-pixman',
        '--shell=kiosk-shell.so',
        '--socket=wayland',
        '--no-config',
        ...size,
      ],
      { XDG_RUNTIME_DIR: folder },
    );
    await until('the compositor', () => existsSync(join(folder, 'wayland')));
    const sights = await screen.watch();
    const hangSeconds = 6;
    const player = play(
      { 'autoplay.mp4': clip(1, { size: '640x360' }) },
      {
        args: ['--browser', ...set({ 'recovery.hangSeconds': hangSeconds })],
        env: { ...wayland, DISPLAY: undefined },
      },
    );
    await moves(sights, 1);
    expect(sights.findLast(({ kind }) => kind === 'marker')).toMatchObject({ left: 0, right: 1280 });
    // GNOME and others give no frames to a covered window. Weston does, so it is stopped for a while instead.
    compositor.kill('SIGSTOP');
    const end = now() + 2000 * hangSeconds;
    await until('the watchdog to have had its time', () => now() > end);
    compositor.kill('SIGCONT');
    await moves(sights, 1);
    expect(player.output).not.toMatch(/stopped|error|warning/);
  },
);

test("kiosk-shell brings a dead supervisor back, and ends with the operator's exit", async ({
  screen,
  folder,
}) => {
  const dataDir = ['--data-dir', join(folder, 'data')];
  writeCard(join(folder, 'sticks/one'), { 'autoplay.mp4': clip(1, { size: '640x360' }) });
  vitrine(['settings', 'set', 'operator.pin', '1234', ...dataDir]);
  const sights = await screen.watch();
  const shell = startCommand(
    ['kiosk-shell', ...dataDir, ...READABLE, ...set({ 'drives.watch': join(folder, 'sticks') })],
    { DISPLAY: screen.display },
  );
  try {
    await moves(sights, 1);
    // Windows ends a process's children with it.
    await shell.kill(shell.processes().slice(1));
    await shell.says(/Started in Electron[^]*Started in Electron[^]*play autoplay/);
    await moves(sights, 1);
    screen.xdotool('key', CHORD);
    await (
      await operatorOf(folder, screen)
    ).press('Unlock', '1', '2', '3', '4', 'OK', 'Louder', 'Exit Vitrine', 'Yes, exit');
    expect(await shell.ended).toBe(0);
  } finally {
    await shell.close();
  }
});
