import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { endProcess } from './wait.js';

const CONFIG = `
Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Device"
  Identifier "card"
  Driver "dummy"
  VideoRam 32000
EndSection
Section "Screen"
  Identifier "screen"
  Device "card"
  DefaultDepth 24
EndSection
`;

/** A real X server on no hardware. Unlike Xvfb, it has outputs that can be switched and sent to sleep. */
export async function startMonitors(folder) {
  const config = join(folder, 'xorg.conf');
  writeFileSync(config, CONFIG);
  const args = [
    '-displayfd',
    '1',
    '-config',
    config,
    '-logfile',
    join(folder, 'xorg.log'),
    '-nolisten',
    'tcp',
    '-noreset',
    '-br',
  ];
  const server = spawn('/usr/lib/xorg/Xorg', args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const display = `:${String((await once(server.stdout, 'data'))[0]).trim()}`;
  const run = (line, encoding = 'utf8') => {
    const [program, ...words] = line.split(' ');
    return execFileSync(program, words, {
      env: { ...process.env, DISPLAY: display },
      encoding,
      maxBuffer: 1e8,
      stdio: 'pipe',
    });
  };
  return {
    display,
    run,
    /** What an output shows, as `screen.grab` gives it. Undefined while it is off. */
    grab(output) {
      const [, width, height, left, top] = (
        new RegExp(`^${output} \\D*(\\d+)x(\\d+)\\+(\\d+)\\+(\\d+)`, 'm').exec(run('xrandr --current')) ?? []
      ).map(Number);
      if (!width) return undefined;
      const pixels = run(
        `ffmpeg -v error -f x11grab -probesize 32 -draw_mouse 0 -s ${width}x${height} -i ${display}+${left},${top} -frames:v 1 -f rawvideo -pix_fmt rgb24 -`,
        'buffer',
      );
      const at = (x, y) =>
        [0, 1, 2].map((part) => pixels[(Math.floor(y) * width + Math.floor(x)) * 3 + part]);
      return { at, width, height };
    },
    close: () => endProcess(server),
  };
}

/** No X server without hardware has power management, so this stands in for xset, and tells its last order. */
export function monitorPower(folder) {
  const [bin, order] = [join(folder, 'bin'), join(folder, 'order')];
  mkdirSync(bin);
  const script = `#!/bin/sh\nif [ "$1" = q ]; then echo DPMS is Disabled; else echo "$@" > '${order}'; fi\n`;
  writeFileSync(join(bin, 'xset'), script, { mode: 0o755 });
  return { env: { PATH: `${bin}:${process.env.PATH}` }, power: () => readFileSync(order, 'utf8').trim() };
}

/** Nor has it a touch panel, so this stands in for xinput, beside `monitorPower`. It tells which output each panel is on. */
export function touchPanels(folder) {
  const orders = join(folder, 'bound');
  const panel = (id) =>
    `  Panel id=${id} [slave  pointer  (2)]\n    Detail for Valuator 0:\n    Mode: absolute`;
  const script = `#!/bin/sh
case $1 in
  list) echo '${panel(10)}\n${panel(11)}' ;;
  list-props) echo "Device Node (270): \\"/dev/input/absent$((20 - $2))\\"" ;;
  *) echo "$2 $3" >> '${orders}' ;;
esac
`;
  writeFileSync(orders, '');
  writeFileSync(join(folder, 'bin', 'xinput'), script, { mode: 0o755 });
  return () =>
    Object.fromEntries(
      readFileSync(orders, 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' ')),
    );
}
