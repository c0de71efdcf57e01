import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCard } from '../rig/media.js';

const PARTITION_START = 2 ** 20;
const BYTES = 64 * 2 ** 20;

const run = (program, args, input) =>
  execFileSync(program, args, {
    input,
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });

/** With a partition table, as sticks are sold. `type` is the partition's. */
function blankImage(image, type) {
  writeFileSync(image, '');
  truncateSync(image, PARTITION_START + BYTES);
  run('sfdisk', ['-q', image], `${PARTITION_START / 512},,${type}\n`);
}

export function fat32Stick(folder, label, files) {
  const [image, card] = [join(folder, `${label}.img`), writeCard(join(folder, label), files)];
  const partition = `${image}@@${PARTITION_START}`;
  blankImage(image, 'c');
  run('mkfs.vfat', ['-F32', '-n', label, `--offset=${PARTITION_START / 512}`, image]);
  run('mcopy', ['-i', partition, ...readdirSync(card).map((name) => join(card, name)), '::']);
  return { image, read: (name) => run('mtype', ['-i', partition, `::${name}`]) };
}

export function exfatStick(folder, label, files) {
  const [image, mounted] = [join(folder, `${label}.img`), join(folder, label)];
  blankImage(image, '7');
  const device = run('losetup', ['--find', '--show', `--offset=${PARTITION_START}`, image]).trim();
  try {
    run('mkfs.exfat', ['-L', label, device]);
    mkdirSync(mounted);
    run('mount', ['-t', 'exfat-fuse', device, mounted]);
    writeCard(mounted, files);
    run('umount', [mounted]);
  } finally {
    run('losetup', ['--detach', device]);
  }
  return { image };
}
