import { expect, onTestFinished } from 'vitest';
import { still } from '../../../e2e/rig/media.js';
import { Registry } from '../../core/registry';
import { DeviceLog } from '../devices/device-log';
import { FakeDevices } from '../devices/devices';
import { eventually } from '../devices/testing/bench';
import { Player } from '../player/player';
import { Shell } from '../shell/shell';
import { DEFAULT_SETTINGS } from '../store/settings-table';
import { scratch } from './scratch';

/** The real player and shell on a real folder, with fake devices and no stage. With no files it has no card. */
export async function play(
  files,
  { dataDir = scratch(), devices = new FakeDevices(), settings: given } = {},
) {
  const card = files && scratch({ 'a.png': still(1, { size: '320x180' }), ...files });
  const [registry, logged] = [new Registry(), []];
  const settings = { ...DEFAULT_SETTINGS, 'drives.watch': scratch(), ...given };
  const log = (event) => {
    logged.push(event);
    shell.overhear(event);
  };
  const setClockOffset = (ms) => {
    settings['clock.offsetMs'] = ms;
    void player.settingChanged('clock.offsetMs');
  };
  const shared = { settings: () => settings, log, registry, setClockOffset };
  const shell = new Shell(() => ({ ...shared, player }));
  const player = new Player(
    { card, dataDir },
    { ...shared, devices, deviceLog: new DeviceLog(log), consoles: shell },
  );
  onTestFinished(() => player.close());
  const said = (pattern) => logged.filter(({ text = '' }) => pattern.test(text));
  const printed = () => logged.flatMap(({ type, text }) => (type === 'print' ? text : []));
  await eventually(() => expect(said(/^(Playing|Idle)/)).toHaveLength(1));
  return { player, shell, card, dataDir, devices, registry, logged, said, printed };
}
