import { spawn } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { text, writeCard } from '../../e2e/rig/media.js';
import { family, isolated, VITRINE, vitrine } from '../../e2e/rig/player.js';
import { startScreen } from '../../e2e/rig/screen.js';
import { startSpeaker } from '../../e2e/rig/speaker.js';
import { endProcess, now } from '../../e2e/rig/wait.js';
import { plugInMouse } from '../mouse.js';
import { blankElectron } from './blank-electron.js';

const NOBODY = { uid: 65534, gid: 65534 };
/** Long enough for each player to store what it keeps for its next start. */
const EARLIER_RUN_MS = 7000;
const words = (line) => line.split(' ');

// Each is given the card's folder and a scene: `files` that play in turn, or change `onClick`, and may be `interlaced`.
// With `hasRunBefore`, it is not the player's first start.
const COMMANDS = {
  Vitrine(card, { files, onClick }, home) {
    const names = Object.keys(files);
    const states = names.map((name, at) => `STATE,${name},${names[(at + 1) % names.length]}`);
    const isTable = onClick || names.length === 1;
    writeCard(card, isTable ? { 'autoplay.csv': text('EVENTS,,elo:0:0:1024:768', ...states) } : {});
    vitrine(['prepare', card, '--data-dir', home]);
    const flags = `browser.flags=${process.env.BROWSER_FLAGS ?? ''}`;
    return {
      command: [
        process.execPath,
        VITRINE,
        'play',
        card,
        '--data-dir',
        home,
        '--set',
        'hid.auto=false',
        '--set',
        flags,
      ],
    };
  },

  mpv(card, { files, onClick, interlaced }, home) {
    const names = Object.keys(files);
    writeFileSync(join(home, 'input.conf'), 'MBTN_LEFT playlist-next\n');
    const flags = [
      ...words(
        '--no-config --no-terminal --load-scripts=no --no-osc --osd-level=0 --vo=x11 --ao=pulse --profile=sw-fast --sws-allow-zimg=no',
      ),
      ...words('--no-border --geometry=1280x720+0+0 --force-window=immediate --image-display-duration=inf'),
      ...words(
        '--prefetch-playlist=yes --gapless-audio=yes --loop-playlist=inf --input-doubleclick-time=0 --no-window-dragging',
      ),
      `--input-conf=${join(home, 'input.conf')}`,
      ...(onClick || names.length === 1 ? ['--loop-file=inf'] : []),
      // The filter that Vitrine uses, at the same rate. Its own --deinterlace would show twice as many frames.
      ...(interlaced ? ['--vf=bwdif=mode=send_frame'] : []),
    ];
    return { command: ['mpv', ...flags, ...names.map((name) => join(card, name))] };
  },

  VLC(card, { files, interlaced }) {
    const flags = [
      ...words(
        '--ignore-config --intf=oldrc --rc-fake-tty --no-dbus --no-osd --no-video-title-show --no-spu --loop',
      ),
      ...words(
        '--vout=xcb_x11 --aout=pulse --no-video-deco --width=1280 --height=720 --video-x=0 --video-y=0',
      ),
      ...words('--avcodec-hw=none --swscale-mode=0 --image-duration=-1 --no-auto-preparse'),
      // With no window manager, its window has the size of the picture, which there is 1080 lines.
      ...(interlaced ? words('--deinterlace=1 --deinterlace-mode=yadif --zoom=0.66667') : []),
    ];
    return {
      command: ['vlc', ...flags, ...Object.keys(files).map((name) => join(card, name))],
      // It refuses to run as root, and cannot bind a click, so it is told on its input.
      user: process.getuid() === 0 ? NOBODY : {},
      next: 'next\n',
    };
  },

  'blank Electron': (_card, _scene, home) => ({ command: blankElectron(home) }),
};

export const PLAYERS = ['Vitrine', 'mpv', 'VLC'];

/** Runs `measure` while one player plays a scene, on a new screen and speaker of the same kind for all. */
export async function withPeer(name, scene, measure) {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-peer-'));
  const [card, home] = [writeCard(join(folder, 'card'), scene.files), writeCard(join(folder, 'home'), {})];
  chmodSync(folder, 0o755);
  chmodSync(home, 0o777);
  const start = { ...COMMANDS[name](card, scene, home), home };
  try {
    if (scene.hasRunBefore) await whilePlaying(start, () => sleep(EARLIER_RUN_MS));
    return await whilePlaying(start, measure);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function whilePlaying({ command, user, next, home }, measure) {
  const [screen, speaker] = await Promise.all([startScreen(), startSpeaker()]);
  const [sights, mouse] = await Promise.all([screen.watch(), plugInMouse(screen.display)]);
  const env = isolated({ DISPLAY: screen.display, HOME: home, ...speaker.env });
  const startedAt = now();
  const child = spawn(command[0], command.slice(1), {
    env,
    stdio: ['pipe', 'ignore', 'ignore'],
    ...user,
  });
  const total = (key) => family(child.pid).reduce((sum, one) => sum + one[key], 0);
  const click = () => {
    const at = now();
    if (next) child.stdin.write(next);
    else mouse.click(900, 650);
    return at;
  };
  try {
    return await measure({ screen, sights, speaker, click, total, startedAt, home });
  } finally {
    mouse.unplug();
    await endProcess(child);
    await Promise.all([screen.close(), speaker.close()]);
  }
}

let turn = 0;

/** Each player's results from every round. The order moves on each time, so that none is always first. */
export async function byTurns(scene, measure, rounds = 1, names = PLAYERS) {
  const results = names.map(() => []);
  for (let round = 0; round < rounds; round++, turn++)
    for (const step of names.keys()) {
      const at = (step + turn) % names.length;
      results[at].push(await withPeer(names[at], scene, measure));
    }
  return results;
}
