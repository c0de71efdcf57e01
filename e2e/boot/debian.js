import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../../scripts/setup/run.js';
import { text, writeCard } from '../rig/media.js';

const CACHE = join(ROOT, '.cache', 'boot');

/** `extras` are there before Vitrine comes, as on a machine that has had a desktop. */
export const RELEASES = {
  'Debian 12': { suite: 'bookworm', soundServer: 'pulseaudio', extras: ['gpiod', 'ufw'] },
  'Debian 13': { suite: 'trixie', soundServer: 'PipeWire', extras: ['gpiod', 'ufw', 'pipewire-audio'] },
};

const BASE_PACKAGES = 'systemd-sysv,udev,dbus,kmod,sudo,procps,eatmydata,ca-certificates,login';

/** None of this changes what is installed. It makes the system quick to build and to boot. */
const FOR_SPEED = {
  'usr/sbin/policy-rc.d': text('#!/bin/sh', 'exit 101'),
  'etc/dpkg/dpkg.cfg.d/quick': text(
    'force-unsafe-io',
    'path-exclude=/usr/share/man/*',
    'path-exclude=/usr/share/locale/*',
  ),
  'etc/initramfs-tools/conf.d/quick': text('COMPRESS=zstd', 'COMPRESSLEVEL=1', 'MODULES=list'),
  'etc/initramfs-tools/modules': text('virtio_pci', 'virtio_blk', 'ext4', 'crc32c'),
};

/** The test's way in: it takes "ID COMMAND" on the second serial port, and answers "done ID STATUS OUTPUT", in base64. */
const AGENT = {
  'usr/local/lib/test-agent': text(
    'stty raw -echo',
    'while read -r id command; do',
    '  sh -c "$(echo "$command" | base64 -d)" </dev/null >/run/test-agent.out 2>&1',
    '  echo "done $id $? $(base64 -w0 /run/test-agent.out)"',
    'done',
  ),
  'etc/systemd/system/test-agent.service': text(
    '[Service]',
    'Environment=HOME=/root LANG=C.UTF-8',
    'ExecStart=/bin/sh /usr/local/lib/test-agent',
    'TTYPath=/dev/ttyS1',
    'StandardInput=tty',
    'Restart=always',
    '[Install]',
    'WantedBy=multi-user.target',
  ),
  'etc/hostname': text('kiosk'),
  'etc/hosts': text('127.0.0.1 localhost kiosk'),
  'etc/fstab': text('/dev/vda / ext4 errors=remount-ro 0 1'),
};

const run = (program, ...args) =>
  promisify(execFile)(program, args, {
    env: { PATH: '/usr/sbin:/usr/bin:/sbin:/bin', DEBIAN_FRONTEND: 'noninteractive', LANG: 'C.UTF-8' },
    maxBuffer: 1e9,
  });

/** The mounts are in a namespace of their own, so they go by themselves. */
function apt(root, suite, ...args) {
  const downloads = join(CACHE, `${suite}-packages`);
  mkdirSync(downloads, { recursive: true });
  const script =
    'mount -t proc proc "$0/proc" && mount --bind "$1" "$0/var/cache/apt/archives" && shift && exec chroot "$0" eatmydata apt-get -y -o Dpkg::Options::=--force-confold "$@"';
  return run('unshare', '--mount', 'sh', '-c', script, root, downloads, ...args);
}

/** A system with a kernel and systemd, and nothing of Vitrine. It is made once, and kept. */
async function unpackBase({ suite, extras }, root) {
  const recipe = JSON.stringify([BASE_PACKAGES, extras, FOR_SPEED]);
  const kept = join(CACHE, `${suite}-${createHash('sha1').update(recipe).digest('hex').slice(0, 8)}.tar`);
  mkdirSync(root, { recursive: true });
  if (existsSync(kept)) return run('tar', '--xattrs', '--xattrs-include=*', '-xf', kept, '-C', root);
  await run(
    'unshare',
    '--mount',
    'debootstrap',
    '--variant=minbase',
    `--include=${BASE_PACKAGES}`,
    suite,
    root,
  );
  writeCard(root, FOR_SPEED);
  await run('chmod', '+x', join(root, 'usr/sbin/policy-rc.d'));
  await run('chroot', root, 'apt-get', 'clean');
  await apt(root, suite, 'install', '--no-install-recommends', 'linux-image-amd64', 'zstd', ...extras);
  await run('tar', '--xattrs', '-cf', `${kept}.draft`, '-C', root, '.');
  renameSync(`${kept}.draft`, kept);
}

/** Installs `deb` in a new system as the manual says, so with all that it recommends. Gives the files to boot. */
export async function systemWith(deb, release, folder) {
  const root = join(folder, 'root');
  await unpackBase(release, root);
  copyFileSync(deb, join(root, 'root/vitrine.deb'));
  await apt(root, release.suite, 'update');
  await apt(root, release.suite, 'install', '/root/vitrine.deb');

  rmSync(join(root, 'usr/sbin/policy-rc.d'));
  writeCard(root, AGENT);
  await run('chroot', root, 'systemctl', 'enable', 'test-agent.service');
  // These would take minutes of an emulated processor.
  const chores = ['apt-daily.timer', 'apt-daily-upgrade.timer', 'e2scrub_reap.service'];
  await run('chroot', root, 'systemctl', 'mask', ...chores, 'serial-getty@ttyS0.service');

  const files = {
    kernel: join(folder, 'vmlinuz'),
    initrd: join(folder, 'initrd'),
    disk: join(folder, 'disk'),
  };
  const inBoot = (start) => readdirSync(join(root, 'boot')).find((name) => name.startsWith(start));
  copyFileSync(join(root, 'boot', inBoot('vmlinuz-')), files.kernel);
  copyFileSync(join(root, 'boot', inBoot('initrd.img-')), files.initrd);
  await run('mke2fs', '-q', '-t', 'ext4', '-d', root, files.disk, '6G');
  await run('rm', '-rf', '--one-file-system', root);
  return files;
}
