import { constants, existsSync } from 'node:fs';
import { access, stat, statfs } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import which from 'which';
import { describeSize } from '../../core/size';
import { WORKING } from '../devices/drivers/device-log';
import { localTime } from '../operator/recent-events';
import type { Settings } from '../settings/settings-table';
import { logFolder } from '../store/event-log';
import { appFile } from '../system/app-files';
import { runChild } from '../system/child-process';
import { plainCause } from '../system/system-errors';
import type { Inventory } from './inventory';
import { broken, doubtful, fine, type CheckResult } from './result';

const GIGABYTE = 2 ** 30;
const LEAST_FREE_BYTES = 128 * 2 ** 20;
const DAY_MS = 86_400_000;
/** No release of Vitrine is older. */
const EARLIEST_TIME = Date.UTC(2026, 0, 1);
const PORT_KEYS = [
  'serial.port',
  'serial.port2',
  'shell.port',
  'firmata.port',
  'board.port',
  'touch.port',
] as const;

const canWrite = (path: string): Promise<string | undefined> =>
  access(path, constants.R_OK | constants.W_OK).then(() => undefined, plainCause);

export async function checkDevices(
  found: Inventory,
  states: Record<string, string>,
  settings: Settings,
): Promise<CheckResult> {
  const isLinux = process.platform === 'linux';
  for (const key of PORT_KEYS.filter((one) => isLinux && settings[one])) {
    const cause = await canWrite(settings[key]);
    const fix = existsSync(settings[key])
      ? 'Add this user to the group dialout.'
      : 'Plug it in. "vitrine devices" lists the ports.';
    if (cause) return broken(`${key} names ${settings[key]}, but ${cause}`, fix);
  }
  const failing = Object.entries(states).find(([, state]) => state !== WORKING);
  if (failing)
    return broken(
      `${failing[0]} cannot be used: ${failing[1]}`,
      'Check its cable. "vitrine devices" lists what is attached.',
    );
  if (
    isLinux &&
    !settings['drives.watch'] &&
    process.getuid?.() !== 0 &&
    !(await which('udisksctl', { nothrow: true }))
  )
    return doubtful('sticks cannot be mounted', 'Install udisks2.');
  if (found.problems[0])
    return doubtful(
      found.problems[0].split('. ')[0] ?? '',
      'Install what it lacks, or install Vitrine again.',
    );
  return fine(
    `${found.serial.length} serial, ${found.hid.length} USB HID, ${found.gpio.length} GPIO; "vitrine devices" lists them`,
  );
}

export async function checkDisk(dataDir: string, cacheMegabytes: number): Promise<CheckResult> {
  let folder = dataDir;
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  const cause = (await stat(folder)).isDirectory() ? await canWrite(folder) : `${folder} is a file`;
  if (cause)
    return broken(
      `${dataDir} cannot be written: ${cause}`,
      'Make it writable, or choose another folder with --data-dir.',
    );
  const { bavail, bsize } = await statfs(folder);
  const free = bavail * bsize;
  const found = `${describeSize(free)} free for ${dataDir}`;
  if (free < LEAST_FREE_BYTES)
    return broken(`${found}, so counters and logs may be lost`, 'Free some space.');
  const isTight = free < Math.min(GIGABYTE, cacheMegabytes * 2 ** 20);
  return isTight
    ? doubtful(`${found}, so video may be converted each time`, 'Free a gigabyte or more.')
    : fine(found);
}

export async function checkClock(dataDir: string, offsetMs: number, now = Date.now()): Promise<CheckResult> {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const offset = offsetMs ? `, ${Math.round(offsetMs / 1000)} s ahead of the machine` : '';
  const found = `${localTime(now + offsetMs)} ${timeZone}${offset}`;
  const timeOf = async (path: string): Promise<number> =>
    (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;
  const lastKnown = Math.max(
    await timeOf(appFile('package.json')),
    await timeOf(join(logFolder(dataDir), 'events.jsonl')),
  );
  if (now + offsetMs < EARLIEST_TIME || (!offsetMs && now < lastKnown - DAY_MS))
    return broken(
      `${found}, which is in the past`,
      "Set the machine's clock. If it is wrong after each power cut, change its battery.",
    );
  if (/^(Etc\/)?(UTC|GMT)$/.test(timeZone) && !offsetMs)
    return doubtful(
      `${found}, so schedules follow UTC`,
      'Set the time zone, as in: sudo timedatectl set-timezone Europe/Paris',
    );
  const isKeptRight =
    process.platform !== 'linux' ||
    (await runChild('timedatectl', ['show'], { timeoutMs: 5000 }).catch(() => '')).includes(
      'NTPSynchronized=yes',
    );
  return fine(isKeptRight ? found : `${found}; no time server keeps it right, so check it now and then`);
}
