import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { endProcess, until } from './wait.js';

export const VITRINE = fileURLToPath(new URL('../../bin/vitrine.js', import.meta.url));

/** No test may reach the desktop, speakers or message bus of the machine that it runs on. */
const ISOLATED = {
  DISPLAY: undefined,
  WAYLAND_DISPLAY: undefined,
  XDG_CURRENT_DESKTOP: undefined,
  XDG_SESSION_TYPE: undefined,
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  PULSE_SERVER: 'unix:/nonexistent',
  ALSA_CONFIG_PATH: '/dev/null',
  // Nor may it trust the machine's own authorities, which Node also takes long to read at each start.
  NODE_EXTRA_CA_CERTS: undefined,
};

/** The arguments that give these settings for one run. */
export const set = (settings) => Object.entries(settings).flatMap((pair) => ['--set', pair.join('=')]);

/** Nor may a test reach the machine's game pads and relay boards. */
const NO_USB = set({ 'hid.auto': false });

export const isolated = (env) => ({ ...process.env, ...ISOLATED, ...env });

export function vitrine(args, env, input) {
  return spawnSync(process.execPath, [VITRINE, ...args], {
    encoding: 'utf8',
    input,
    env: isolated(env),
    maxBuffer: 1e9,
  });
}

function readProc(pid, name, read = readFileSync) {
  try {
    return read(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

export const isRunning = ({ pid }) => /\) [^Z]/.test(readProc(pid, 'stat'));

function endAtOnce(pid) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It went with its parent.
  }
}

/** A process and all that descend from it. */
export function family(root) {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => [Number(pid), Number(/\) . (\d+)/.exec(readProc(pid, 'stat'))?.[1])]);
  const pids = [root];
  for (const pid of pids)
    pids.push(...parents.filter(([, parent]) => parent === pid).map(([child]) => child));
  return pids.map((pid) => ({
    pid,
    command: readProc(pid, 'cmdline').replaceAll('\0', ' '),
    /** With that of the children that it has waited for. */
    get processorSeconds() {
      const ticks = readProc(pid, 'stat').split(') ').at(-1).split(' ').slice(11, 15);
      return ticks.reduce((sum, one) => sum + Number(one), 0) / 100;
    },
    get openFiles() {
      return readProc(pid, 'fd', readdirSync).length;
    },
    get megabytes() {
      return Number(/^Pss:\s+(\d+)/m.exec(readProc(pid, 'smaps_rollup'))?.[1] ?? 0) / 1024;
    },
  }));
}

const PARTS = {
  main: /^(?!.*--type=).*--vitrine-play=/,
  renderer: /--type=renderer/,
  gpu: /--type=gpu-process/,
  sound: /audio\.mojom\.AudioService/,
  ffmpeg: /ffmpeg .*-i file:/,
};

export const startPlayer = (args, env) => startCommand(['play', ...args], env);

/** Starts the real command, as a user would. */
export function startCommand(args, env, { command = [process.execPath, VITRINE], ...options } = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args, ...NO_USB], {
    env: isolated(env),
    ...options,
  });
  const player = {
    child,
    output: '',
    says: (pattern, limitMs) =>
      until(pattern, () => pattern.exec(player.output), limitMs).catch((thrown) => {
        throw new Error(`${thrown.message}; the player said:\n${player.output}`);
      }),
    processes: () => family(child.pid),
    /** The ids of those of its `PARTS` that run. A browser has several renderers. */
    parts: (name) =>
      family(child.pid).flatMap((one) => (PARTS[name].test(one.command) && isRunning(one) ? one.pid : [])),
    part: (name) => player.parts(name)[0],
    megabytes: () => family(child.pid).reduce((sum, { megabytes }) => sum + megabytes, 0),
    /** Gives its exit code. */
    ended: once(child, 'close').then(() => child.exitCode),
    close: () => endProcess(child),
    /** Ends every process at once, with no chance to save. */
    async kill(processes = family(child.pid)) {
      for (const { pid } of processes) endAtOnce(pid);
      await until('the player to be gone', () => processes.every(({ pid }) => !readProc(pid, 'cmdline')));
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (player.output += chunk));
  return player;
}
