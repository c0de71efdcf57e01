import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { serialCable } from '../../../../e2e/rig/cable.js';
import { DEFAULT_SETTINGS, parseSetting } from '../../settings/settings-table';
import { needsLinux } from '../../testing/needs';
import { scratch } from '../../testing/scratch';
import { DeviceLog } from '../drivers/device-log';
import { loadNatives } from '../drivers/natives';
import { RealDevices } from '../real-devices';

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

export function cableFor(heard) {
  needsLinux('pseudo-terminals');
  const cable = serialCable(join(scratch(), 'tty'), heard);
  onTestFinished(() => cable.unplug());
  return cable;
}

/** The real drivers, with these settings. USB is left alone unless `natives` stands in for it. */
export function realDevices(given, natives) {
  const settings = { ...DEFAULT_SETTINGS, 'hid.auto': natives?.hid !== undefined };
  const set = (more) => Object.assign(settings, ...Object.entries(more).map((pair) => parseSetting(...pair)));
  set(given);
  const logged = [];
  const log = new DeviceLog((event) => logged.push(event));
  const devices = new RealDevices({
    settings: () => settings,
    log,
    natives: { ...loadNatives(), ...natives },
  });
  onTestFinished(() => devices.close());
  return {
    devices,
    logged,
    problems: () =>
      logged.filter(({ type }) => type === 'problem').map(({ file, message }) => `${file}: ${message}`),
    isWorking: () => log.states.size > 0 && [...log.states.values()].every((state) => state === 'working'),
    change(more) {
      set(more);
      devices.followSettings();
    },
  };
}
