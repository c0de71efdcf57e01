import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { panelSection, touchOn } from './touch-panel.js';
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

/** A real X server on no hardware. Unlike Xvfb, it has outputs that can be switched and sent to sleep, and touch panels. */
export async function startMonitors(folder, panels = {}) {
  const config = join(folder, 'xorg.conf');
  const socketOf = (name) => join(folder, `${name}.sock`);
  const sections = Object.entries(panels).map(([name, type]) => panelSection(name, type, socketOf(name)));
  const devices = Object.keys(panels).map((name) => `  InputDevice "${name}"\n`);
  const layout = `Section "ServerLayout"\n  Identifier "layout"\n  Screen "screen"\n${devices.join('')}EndSection\n`;
  writeFileSync(config, [CONFIG, ...sections, layout].join(''));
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
  const run = (line, encoding = 'utf8', ...more) => {
    const [program, ...words] = line.split(' ');
    return execFileSync(program, [...words, ...more], {
      env: { ...process.env, DISPLAY: display },
      encoding,
      maxBuffer: 1e8,
      stdio: 'pipe',
    });
  };
  const touches = {};
  return {
    display,
    run,
    /** The place is in shares of the panel's width and height. */
    touch: async (name, x, y) => (await (touches[name] ??= touchOn(socketOf(name))))(x, y),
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
