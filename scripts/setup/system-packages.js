import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fail, run } from './run.js';

const output = (program, ...args) => spawnSync(program, args, { encoding: 'utf8' }).stdout ?? '';
const folders = [...(process.env.PATH ?? '').split(delimiter), '/sbin', '/usr/sbin'];
export const findProgram = (name) => folders.map((folder) => join(folder, name)).find(existsSync);

let libraries;
const library = (file, debian) => ({
  debian,
  isThere: () => (libraries ??= output(findProgram('ldconfig') ?? 'ldconfig', '-p')).includes(file),
});
const file = (debian, path) => ({ debian, isThere: () => existsSync(path) });
const program = (debian, ...names) => ({ debian, isThere: () => names.some(findProgram) });

/** GTK brings the rest of what Electron links against. */
export const TO_PLAY = [
  library('libgtk-3.so.0', 'libgtk-3-0'),
  library('libnss3.so', 'libnss3'),
  library('libasound.so.2', 'libasound2'),
  library('libgbm.so.1', 'libgbm1'),
];

const TO_WATCH = [
  ...TO_PLAY,
  program('xvfb', 'Xvfb'),
  program('ffmpeg', 'ffmpeg'),
  program('pulseaudio', 'pulseaudio'),
  program('pulseaudio-utils', 'parec'),
  program('socat', 'socat'),
  program('libheif-examples', 'heif-enc'),
  program('mosquitto', 'mosquitto'),
  program('chromium', 'chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge'),
];

export const TO_MEASURE = [...TO_WATCH, program('mpv', 'mpv'), program('vlc', 'qvlc')];

export const TO_TEST = [
  ...TO_WATCH,
  program('xdotool', 'xdotool'),
  program('x11-xserver-utils', 'xrandr'),
  program('xinput', 'xinput'),
  file('xserver-xorg-video-dummy', '/usr/lib/xorg/modules/drivers/dummy_drv.so'),
  program('openbox', 'openbox'),
  program('systemd', 'systemd-analyze'),
  program('gpiod', 'gpiomon'),
  library('libusb-1.0.so.0', 'libusb-1.0-0'),
  program('exfat-fuse', 'mount.exfat-fuse'),
  program('e2fsprogs', 'debugfs'),
  program('git', 'git'),
  program('iproute2', 'ip'),
  program('fontconfig', 'fc-match'),
  program('exfatprogs', 'mkfs.exfat'),
  program('weston', 'weston'),
  program('openssl', 'openssl'),
  program('imagemagick', 'convert-im6', 'magick'),
];

export const TO_TEST_WINDOWS = [program('wine', 'wine'), program('wine64', 'wine')];

export const TO_BOOT = [
  ...TO_PLAY,
  program('xvfb', 'Xvfb'),
  program('ffmpeg', 'ffmpeg'),
  program('qemu-system-x86', 'qemu-system-x86_64'),
  program('debootstrap', 'debootstrap'),
  file('debian-archive-keyring', '/usr/share/keyrings/debian-archive-keyring.gpg'),
  program('e2fsprogs', 'mke2fs'),
  program('fdisk', 'sfdisk'),
  program('dosfstools', 'mkfs.vfat'),
  program('mtools', 'mcopy'),
  program('exfat-fuse', 'mount.exfat-fuse'),
  program('exfatprogs', 'mkfs.exfat'),
];

/** Debian 13 and Ubuntu 24.04 renamed many libraries. */
const currentName = (name) =>
  output('apt-cache', 'show', `${name}t64`).includes('Package:') ? `${name}t64` : name;

export const canInstall = () => process.getuid() === 0 && Boolean(findProgram('apt-get'));

/** Installs what is missing when run as root; otherwise prints the one command that does. */
export function installSystemPackages(needs) {
  if (process.platform !== 'linux') return;
  const missing = needs.filter((need) => !need.isThere()).map((need) => need.debian);
  if (!missing.length) return;
  if (!findProgram('apt-get')) {
    fail(`Install these with your package manager, then try again (Debian's names): ${missing.join(' ')}`);
  }
  const install = () => ['install', '-y', '--no-install-recommends', ...missing.map(currentName)];
  if (process.getuid() !== 0) {
    const command = `sudo apt-get update && sudo apt-get ${install().join(' ')}`;
    fail(`Some system packages are missing. Run this, then try again:\n\n  ${command}`);
  }
  console.log(`Installing system packages: ${missing.join(' ')}`);
  const options = {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: ['ignore', 'ignore', 'inherit'],
  };
  // One source that is out of reach fails the update, though the others will do.
  spawnSync('apt-get', ['update'], options);
  run('apt-get', install(), options);
}
