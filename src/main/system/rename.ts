/* eslint-disable no-restricted-syntax -- All other code renames through this file. */
import { renameSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from './system-errors';

/** Five seconds in all. */
const PAUSES_MS = [10, 20, 40, 80, 150, 300, 400, 1000, 1000, 1000, 1000];
/** These hold up the whole process, so only the first second's worth is used. */
const BLOCKING_PAUSES_MS = PAUSES_MS.slice(0, 7);

/** On Windows a virus scanner or the search index opens each new file, and it cannot be renamed meanwhile. */
const mayPass = (thrown: unknown): boolean =>
  process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(thrown) ?? '');

export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pauseMs of PAUSES_MS) {
    try {
      await rename(from, to);
      return;
    } catch (thrown) {
      if (!mayPass(thrown)) throw thrown;
      await sleep(pauseMs);
    }
  }
  await rename(from, to);
}

export function renamePatientlySync(from: string, to: string): void {
  for (const pauseMs of BLOCKING_PAUSES_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (thrown) {
      if (!mayPass(thrown)) throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
  renameSync(from, to);
}
