import { mkdir, rmdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { causeOf } from '../../core/problem';
import { runChild } from '../system/child-process';
import type { RemovableVolume } from './lsblk';

export type Unmount = () => Promise<unknown>;

/** Pulling a stick that is read-only can never harm it. One that is written keeps nothing back in memory. */
const OPTIONS = { read: 'ro,nosuid,nodev,noexec', write: 'rw,sync,noatime,nosuid,nodev,noexec' };
export type Access = keyof typeof OPTIONS;

const ROOT_MOUNTS = '/run/vitrine';

const run = (program: string, ...args: string[]): Promise<string> =>
  runChild(program, args, { timeoutMs: 15_000 });

async function mountWithUdisks({ device }: RemovableVolume, access: Access): Promise<Unmount> {
  await run(
    'udisksctl',
    'mount',
    '--no-user-interaction',
    '--options',
    OPTIONS[access],
    '--block-device',
    device,
  );
  return () => run('udisksctl', 'unmount', '--no-user-interaction', '--force', '--block-device', device);
}

async function mountAsRoot({ device, filesystem }: RemovableVolume, access: Access): Promise<Unmount> {
  const folder = join(ROOT_MOUNTS, basename(device));
  const options = filesystem === 'vfat' ? `${OPTIONS[access]},utf8` : OPTIONS[access];
  await mkdir(folder, { recursive: true });
  try {
    await run('mount', '-t', filesystem, '-o', options, device, folder).catch((thrown: unknown) => {
      if (filesystem !== 'exfat') throw thrown;
      // Kernels before 5.7, and some since, have no exFAT of their own.
      return run('mount', '-t', 'exfat-fuse', '-o', options, device, folder);
    });
  } catch (thrown) {
    await rmdir(folder).catch(() => undefined);
    throw thrown;
  }
  return () => run('umount', '--lazy', folder).finally(() => rmdir(folder));
}

/** Mounts a volume that nothing else has. Throws, with the cause, if there is no way to. */
export async function mountVolume(volume: RemovableVolume, access: Access = 'read'): Promise<Unmount> {
  try {
    return await mountWithUdisks(volume, access);
  } catch (thrown) {
    if (process.getuid?.() === 0) return mountAsRoot(volume, access);
    throw new Error(causeOf(thrown).includes('ENOENT') ? 'udisksctl is not installed' : causeOf(thrown), {
      cause: thrown,
    });
  }
}
