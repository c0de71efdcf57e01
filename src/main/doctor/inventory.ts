import { readdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { causeOf } from '../../core/problem';
import type { Natives } from '../devices/drivers/natives';
import { listHid } from '../devices/hid/attached';
import type { Tools } from '../media/tools';
import { listSinks } from '../sound/pulse';
import { runChild } from '../system/child-process';

/** `name` is how a setting writes it. */
export interface Listed {
  name: string;
  about: string;
}

export interface Inventory {
  serial: Listed[];
  hid: Listed[];
  gpio: Listed[];
  sound: Listed[];
  digital: Listed[];
  /** Why a list could not be made. */
  problems: string[];
}

const BY_ID = '/dev/serial/by-id';
const HID_KINDS = {
  pad: 'game pad',
  relay: 'relay board',
  system: 'keyboard, mouse or touch screen',
  other: '',
};

const joined = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(', ');
const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

/** On Linux the library's own list needs udevadm, and gives names that change when a device is plugged in again. */
async function listSerial(natives: Natives): Promise<Listed[]> {
  // Its types lose those of the ports.
  const SerialPort: { list(): Promise<{ path: string; manufacturer?: string }[]> } =
    natives.serialport().SerialPort;
  if (process.platform !== 'linux')
    return (await SerialPort.list()).map(({ path, manufacturer = '' }) => ({
      name: path,
      about: manufacturer,
    }));
  const lasting = await Promise.all(
    (await namesIn(BY_ID)).map(async (id) => ({
      name: join(BY_ID, id),
      about: await realpath(join(BY_ID, id)),
    })),
  );
  const others = (await namesIn('/dev'))
    .filter((name) => /^tty(USB|ACM|AMA)\d+$|^ttyS[0-3]$/.test(name))
    .map((name) => ({
      name: `/dev/${name}`,
      about: name.startsWith('ttyS') ? 'built in, if it has a socket' : '',
    }))
    .filter(({ name }) => !lasting.some(({ about }) => about === name));
  return [...lasting, ...others];
}

async function listDigital(tools: Tools): Promise<Listed[]> {
  if (process.platform !== 'linux') return [];
  const said = await runChild((await tools.ffmpeg()).path, ['-v', 'quiet', '-sinks', 'alsa']).catch(() => '');
  return [...said.matchAll(/^[ *]+((?:iec958|hdmi):\S+) \[(.*)\]/gm)].map(([, name = '', about = '']) => ({
    name,
    about,
  }));
}

async function listSound(): Promise<Listed[]> {
  return ((await listSinks()) ?? []).map(({ name, description, channels, isDefault }) => ({
    name,
    about: joined(description, `${channels} channels`, isDefault && 'the default'),
  }));
}

/** What is attached to this machine. It opens none of it. */
export async function takeInventory(natives: Natives, tools: Tools): Promise<Inventory> {
  const problems: string[] = [];
  const noting = <Item>(list: Promise<Item[]>): Promise<Item[]> =>
    list.catch((thrown: unknown) => {
      problems.push(causeOf(thrown));
      return [];
    });
  const [serial, hid, inDev, sound, digital] = await Promise.all([
    noting(listSerial(natives)),
    noting(listHid(natives)),
    namesIn('/dev'),
    listSound(),
    noting(listDigital(tools)),
  ]);
  return {
    serial,
    hid: hid.map(({ id, name, kind }) => ({ name: id, about: joined(name, HID_KINDS[kind]) })),
    gpio: inDev.filter((name) => /^gpiochip\d+$/.test(name)).map((name) => ({ name, about: '' })),
    sound,
    digital,
    problems,
  };
}
