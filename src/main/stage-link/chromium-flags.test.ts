import { afterEach, expect, it, vi } from 'vitest';
import { isOnWayland, platformFlags } from './chromium-flags';

afterEach(() => vi.unstubAllEnvs());

it.runIf(process.platform === 'linux').each([
  ['X11', ':0', undefined, '', 'x11'],
  ['Wayland with XWayland', ':0', 'wayland-0', '', 'x11'],
  ['Wayland alone', undefined, 'wayland-0', '', 'wayland'],
  ["the operator's wish", ':0', 'wayland-0', '--disable-gpu --ozone-platform=wayland', 'wayland'],
])('names the platform for %s', (_, x11, wayland, flags, platform) => {
  vi.stubEnv('DISPLAY', x11).stubEnv('WAYLAND_DISPLAY', wayland);
  expect([platformFlags(flags), isOnWayland(flags)]).toEqual([
    [`--ozone-platform=${platform}`],
    platform === 'wayland',
  ]);
});
