import { expect, onTestFinished } from 'vitest';
import { still } from '../../../e2e/rig/media.js';
import { Registry } from '../../core/show/registry';
import { wirePlaying } from '../app/wire-playing';
import { FakeDevices } from '../devices/contracts/devices';
import { DeviceLog } from '../devices/drivers/device-log';
import { eventually } from '../devices/testing/bench';
import { RecentEvents } from '../operator/recent-events';
import { LiveSettings } from '../settings/live-settings';
import { DEFAULT_SETTINGS } from '../settings/settings-table';
import { OpenConsoles } from '../shell/open-consoles';
import { Shell } from '../shell/shell';
import { scratch } from './scratch';

/** The real player and shell on a real folder, with fake devices and no stage. With no files it has no card. */
export async function play(
  files,
  { dataDir = scratch(), devices = new FakeDevices(), settings: given } = {},
) {
  const card = files && scratch({ 'a.png': still(1, { size: '320x180' }), ...files });
  const [registry, logged, recent] = [new Registry(), [], new RecentEvents(Date.now)];
  const store = {
    current: { ...DEFAULT_SETTINGS, 'drives.watch': scratch(), ...given },
    change: (key, value) => (store.current[key] = value),
  };
  const consoles = new OpenConsoles();
  const log = (event, about) => {
    recent.onEvent(event, about);
    logged.push(event);
    consoles.onEvent(event);
  };
  const settings = new LiveSettings(store, log);
  const playing = wirePlaying(
    { card, dataDir },
    { settings, log, devices, deviceLog: new DeviceLog(log), registry, consoles },
  );
  const shell = new Shell(consoles, { ...playing, registry, settings: settings.read, log });
  playing.start();
  onTestFinished(() => playing.close());
  const said = (pattern) => logged.filter(({ text = '' }) => pattern.test(text));
  const printed = () => logged.flatMap(({ type, text }) => (type === 'print' ? text : []));
  await eventually(() => expect(said(/^(Playing|Idle)/)).toHaveLength(1));
  return { ...playing, settings, shell, card, dataDir, devices, registry, logged, recent, said, printed };
}
