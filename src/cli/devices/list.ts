import { printable } from '../../core/events';
import { askPlayer } from '../../main/control/local-socket';
import { loadNatives } from '../../main/devices/drivers/natives';
import { takeInventory, type Listed } from '../../main/doctor/inventory';
import { DEVICE_SETTINGS } from '../../main/settings/device-settings';
import { DEFAULT_SETTINGS, type SettingKey } from '../../main/settings/settings-table';
import { engineFor } from '../context/card-access';
import { printLine, type Context } from '../context/context';
import { readSettings } from '../context/settings-access';

function section(title: string, listed: Listed[], none = 'none'): string[] {
  const width = Math.max(...listed.map(({ name }) => name.length));
  const lines = listed.map(({ name, about }) => printable(`  ${name.padEnd(width)}  ${about}`).trimEnd());
  return [title, ...(lines.length ? lines : [`  ${none}`])];
}

const asListed = (record: object): Listed[] =>
  Object.entries(record).map(([name, about]) => ({ name, about: String(about) }));

/** With no sound server to ask, only a running stage knows the devices. */
async function stageOutputs(dataDir: string): Promise<Listed[]> {
  const outputs = (await askPlayer(dataDir, { type: 'list-outputs' })) ?? [];
  return outputs.filter(({ device }) => device).map(({ label }) => ({ name: label, about: '' }));
}

export async function listDevices(context: Context, asJson: boolean): Promise<void> {
  const found = await takeInventory(loadNatives(), engineFor(context).tools);
  if (!found.sound.length) found.sound = await stageOutputs(context.dataDir);
  const states = await askPlayer(context.dataDir, { type: 'device-states' });
  const all = await readSettings(context);
  const changed = (Object.keys(DEVICE_SETTINGS) as SettingKey[]).filter(
    (key) => all[key] !== DEFAULT_SETTINGS[key],
  );
  const settings = Object.fromEntries(changed.map((key) => [key, all[key]]));
  if (asJson) return printLine(JSON.stringify({ ...found, settings, states: states ?? null }));

  await printLine(
    [
      ...section('Serial ports', found.serial),
      ...section('USB HID devices', found.hid),
      ...section('GPIO chips', found.gpio),
      ...section(
        'Sound devices',
        found.sound,
        states ? 'none' : 'none found; a running player may know of some',
      ),
      ...section('Digital outputs, for sound.ac3', found.digital),
      ...section('Device settings', asListed(settings), 'none; F1 to F12 are buttons 0 to 11'),
      ...(states ? section('In the running player', asListed(states), 'no device is in use') : []),
      ...found.problems.map((problem) => printable(`warning: ${problem}`)),
    ].join('\n'),
  );
}
