import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { RATE } from '../rig/speaker.js';
import { endProcess, until } from '../rig/wait.js';

/** An emulated processor is some twenty times slower. It only ends a test that would hang. */
const PATIENCE_MS = 420_000;
const LOOK_MS = 500;
const WAV_HEADER_BYTES = 44;
const SIZE = { width: 800, height: 600 };

/** Like `until`, but it leaves the processor to the machine between looks. */
export const eventually = (what, condition) =>
  until(what, async () => (await condition()) || void (await sleep(LOOK_MS)), PATIENCE_MS);

function qemuArguments({ kernel, initrd, disk }, folder) {
  const wav = (name) =>
    `wav,id=${name},path=${join(folder, `${name}.wav`)},out.frequency=${RATE},out.channels=1`;
  const boot = 'root=/dev/vda rw console=ttyS0 mitigations=off loglevel=4 systemd.show_status=0';
  return [
    ['-accel', 'tcg,thread=multi,tb-size=1024', '-cpu', 'Nehalem', '-smp', '2', '-m', '2048'],
    ['-nic', 'none', '-display', 'none', '-vga', 'none'],
    ['-kernel', kernel, '-initrd', initrd, '-append', `${boot} systemd.journald.forward_to_console=1`],
    ['-drive', `file=${disk},format=raw,if=virtio`],
    [
      '-device',
      `VGA,xres=${SIZE.width},yres=${SIZE.height}`,
      '-device',
      'qemu-xhci',
      '-device',
      'usb-tablet',
    ],
    ['-audiodev', wav('jack'), '-device', 'intel-hda', '-device', 'hda-output,audiodev=jack'],
    ['-audiodev', wav('usb')],
    [
      '-chardev',
      `file,id=journal,append=on,path=${join(folder, 'journal.log')}`,
      '-serial',
      'chardev:journal',
    ],
    ['-serial', `unix:${join(folder, 'agent.sock')},server,nowait`],
    ['-qmp', `unix:${join(folder, 'qmp.sock')},server,nowait`],
  ].flat();
}

/** Sends lines, and gives each the answer that `idOf` finds its id in. */
async function conversation(path, idOf) {
  const socket = connect(path).on('error', () => undefined);
  await once(socket, 'connect');
  const waiting = new Map();
  createInterface(socket)
    .on('line', (line) => waiting.get(idOf(line))?.(line))
    .on('error', () => undefined);
  let count = 0;
  return (lineFor, patienceMs = PATIENCE_MS) =>
    new Promise((resolve, reject) => {
      const id = `${process.pid}-${count++}`;
      setTimeout(reject, patienceMs, new Error(`no answer to ${lineFor(id)}`)).unref();
      waiting.set(id, resolve);
      socket.write(`${lineFor(id)}\n`);
    });
}

/** The screen in the form that `screen.grab` gives. */
function grabOf(ppm) {
  const [header, width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(ppm.latin1Slice(0, 30));
  const [rgb, pixels] = [ppm.subarray(header.length), Buffer.alloc(width * height * 4)];
  for (let pixel = 0; pixel < width * height; pixel++)
    for (let part = 0; part < 3; part++) pixels[pixel * 4 + 2 - part] = rgb[pixel * 3 + part];
  const at = (x, y) => [0, 1, 2].map((part) => rgb[(Math.floor(y) * width + Math.floor(x)) * 3 + part]);
  return { pixels, at, width: Number(width), height: Number(height) };
}

/** The screen, speakers, ports and power switch of a running machine, and a root shell in it. */
async function controlsOf(folder) {
  const toQemu = await conversation(join(folder, 'qmp.sock'), (line) => JSON.parse(line).id);
  const toAgent = await conversation(join(folder, 'agent.sock'), (line) => /^done (\S+)/.exec(line)?.[1]);
  async function qemu(execute, args = {}) {
    const { error } = JSON.parse(await toQemu((id) => JSON.stringify({ id, execute, arguments: args })));
    if (error) throw new Error(`${execute}: ${error.desc}`);
  }
  await qemu('qmp_capabilities');
  const input = (...events) => qemu('input-send-event', { events });
  const dump = join(folder, 'screen.ppm');
  let drives = 0;

  const machine = {
    async attempt(command, patienceMs) {
      const answer = await toAgent((id) => `${id} ${Buffer.from(command).toString('base64')}`, patienceMs);
      const [, , status, output = ''] = answer.trim().split(' ');
      return { status: Number(status), output: Buffer.from(output, 'base64').toString() };
    },
    async run(command) {
      const { status, output } = await machine.attempt(command);
      if (status) throw new Error(`"${command}" ended with ${status}:\n${output}`);
      return output;
    },
    booted: () => eventually('the machine to boot', () => machine.attempt('true', 3000).catch(() => false)),
    async grab() {
      await qemu('screendump', { filename: dump });
      return grabOf(readFileSync(dump));
    },
    async screenshot(file) {
      await machine.grab();
      execFileSync('ffmpeg', ['-v', 'error', '-y', '-i', dump, file]);
    },
    /** All that `jack` or `usb` has been given to play. */
    samples(output) {
      const bytes = new Uint8Array(readFileSync(join(folder, `${output}.wav`)).subarray(WAV_HEADER_BYTES));
      return new Int16Array(bytes.buffer, 0, Math.floor(bytes.length / 2));
    },
    /** Gives the way to pull it. */
    async plugIn(image) {
      const id = `stick-${process.pid}-${drives++}`;
      await qemu('blockdev-add', {
        'node-name': id,
        driver: 'raw',
        file: { driver: 'file', filename: image, locking: 'off' },
      });
      await qemu('device_add', { driver: 'usb-storage', id, drive: id, removable: true });
      return () => qemu('device_del', { id });
    },
    plugInSpeaker: () =>
      qemu('device_add', { driver: 'usb-audio', id: 'speaker', audiodev: 'usb', buffer: 49_152 }),
    /** In pixels. */
    async touch(x, y) {
      const along = (axis, share) => ({ type: 'abs', data: { axis, value: Math.round(share * 32_767) } });
      await input(along('x', x / SIZE.width), along('y', y / SIZE.height));
      // A panel is read only so often, and would merge what comes at once.
      for (const down of [true, false])
        await sleep(150).then(() => input({ type: 'btn', data: { button: 'left', down } }));
    },
    /** Each is a chord, as in `ctrl+alt+f1`. */
    async press(...chords) {
      for (const chord of chords) {
        await qemu('send-key', { keys: chord.split('+').map((data) => ({ type: 'qcode', data })) });
        await sleep(300);
      }
    },
  };
  return machine;
}

/** Switches on a machine with no network. */
export async function switchOn(system, folder) {
  const sockets = ['agent.sock', 'qmp.sock'].map((name) => join(folder, name));
  for (const path of sockets) rmSync(path, { force: true });
  const qemu = spawn('qemu-system-x86_64', qemuArguments(system, folder), {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let complaints = '';
  qemu.stderr.on('data', (chunk) => (complaints += chunk));
  await until('QEMU', () => sockets.every(existsSync) || qemu.exitCode !== null);
  if (qemu.exitCode !== null) throw new Error(complaints);
  return { ...(await controlsOf(folder)), cutPower: () => endProcess(qemu, 'SIGKILL') };
}
