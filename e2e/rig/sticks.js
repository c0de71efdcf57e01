import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from '@playwright/test';
import { writeCard } from './media.js';

/** Folders that come and go as sticks. Start the player with `args`. */
export function slots(folder) {
  const watched = writeCard(join(folder, 'sticks'), {});
  return {
    watched,
    args: ['--set', `drives.watch=${watched}`],
    insert: (name, files) => renameSync(writeCard(join(folder, 'in hand'), files), join(watched, name)),
    pull: (name) => rmSync(join(watched, name), { recursive: true }),
  };
}

/** Gives `use` an exFAT image that a player with its `env` takes for a USB stick, once it is plugged in. */
export async function withExfatStick(folder, files, use) {
  const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' }).trim();
  const canMount =
    process.getuid() === 0 && existsSync('/dev/fuse') && spawnSync('losetup', ['-f']).status === 0;
  test.skip(!canMount, 'needs root, FUSE and a loop device');
  const image = join(folder, 'stick.img');
  const [mounted, plugged, bin] = ['mounted', 'plugged', 'bin'].map((name) => join(folder, name));
  writeFileSync(image, '');
  truncateSync(image, 32 * 2 ** 20);
  run('mkfs.exfat', '-L', 'MUSEUM', image);
  const device = run('losetup', '--find', '--show', image);
  const mounts = () =>
    readFileSync('/proc/mounts', 'utf8')
      .split('\n')
      .filter((line) => line.startsWith(`${device} `));
  try {
    mkdirSync(mounted);
    run('mount', '-t', 'exfat-fuse', device, mounted);
    writeCard(mounted, files);
    run('umount', mounted);

    // The real lsblk lists the loop device alone. Only what udev and a USB port would add is filled in.
    const lsblk = `#!${process.execPath}
      const { blockdevices } = JSON.parse(require('child_process').execFileSync('${run('which', 'lsblk')}', [...process.argv.slice(2), '${device}']));
      const usb = { type: 'disk', tran: 'usb', fstype: 'exfat', label: 'MUSEUM' };
      console.log(JSON.stringify({ blockdevices: blockdevices.map((d) => require('fs').existsSync('${plugged}') ? { ...d, ...usb } : d) }));`;
    mkdirSync(bin);
    writeFileSync(join(bin, 'lsblk'), lsblk, { mode: 0o755 });
    writeFileSync(join(bin, 'udisksctl'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });

    const env = { PATH: `${bin}:${process.env.PATH}` };
    // exfat-fuse hides a device's errors, so this makes it ext2, mounts it, and cuts off all from this file on.
    const spoilFrom = (name) => {
      run('mkfs.ext2', '-F', '-b', '4096', '-d', writeCard(join(folder, 'files'), files), device);
      const block = Number(run('debugfs', '-R', `bmap ${name} 0`, device));
      run('mount', '-t', 'ext2', '-o', 'ro', device, mounted);
      truncateSync(image, block * 4096);
      run('losetup', '--set-capacity', device);
    };
    await use({
      env,
      mounts,
      spoilFrom,
      plugIn: () => writeFileSync(plugged, ''),
      pull: () => rmSync(plugged),
    });
  } finally {
    spawnSync('umount', ['--lazy', device]);
    run('losetup', '--detach', device);
  }
}
