import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { endProcess, now, until } from './wait.js';

export const RATE = 48_000;

const SPEAKERS = ['front-left', 'front-right', 'front-center', 'lfe', 'rear-left', 'rear-right'];

/** One more null sink, with a recording of each of its channels. Those of one `description` look alike. */
async function plugInSink(env, name, { channels = 2, description = 'Adapter' } = {}) {
  const map = SPEAKERS.slice(0, channels).join();
  const pactl = (...args) => execFileSync('pactl', args, { env, encoding: 'utf8' }).trim();
  const shape = [`rate=${RATE}`, 'format=s16le', `channels=${channels}`];
  const properties = [
    `sink_name=${name}`,
    `sink_properties=device.description=${description}`,
    'norewinds=1',
  ];
  const module = pactl('load-module', 'module-null-sink', ...shape, `channel_map=${map}`, ...properties);
  const format = [...shape.map((part) => `--${part}`), `--channel-map=${map}`, '--latency-msec=5'];
  const recorder = spawn('parec', ['-d', `${name}.monitor`, ...format], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const recording = record(recorder, channels);
  await until('the first samples', () => recording.position);
  return Object.assign(recording, {
    makeDefault: () => pactl('set-default-sink', name),
    stopRecording: () => endProcess(recorder),
    async unplug() {
      await endProcess(recorder);
      pactl('unload-module', module);
    },
  });
}

function record(recorder, channels) {
  const chunks = [];
  const arrivals = [];
  let bytes = 0;
  recorder.stdout.on('data', (chunk) => {
    chunks.push(chunk);
    bytes += chunk.length;
    arrivals.push({ sample: bytes / 2 / channels, at: now() });
  });
  return {
    get position() {
      return Math.floor(bytes / 2 / channels);
    },
    bytes: () => Buffer.concat(chunks),
    /** The last chunks of a recording of one channel, which is far cheaper than `samples`. */
    recent: (count) => new Int16Array(new Uint8Array(Buffer.concat(chunks.slice(-count))).buffer),
    samples(channel = 0) {
      const all = new Uint8Array(Buffer.concat(chunks));
      const frames = Math.floor(all.length / 2 / channels);
      const mixed = new Int16Array(all.buffer, 0, frames * channels);
      return channels === 1
        ? mixed
        : new Int16Array(frames).map((_, frame) => mixed[frame * channels + channel]);
    },
    /** When a sample was played. Chunks can only be late, so the earliest that any nearby one implies is best. */
    timeOf(sample) {
      const near = arrivals.filter((arrival) => Math.abs(arrival.sample - sample) < RATE / 4);
      return Math.min(...near.map((arrival) => arrival.at - ((arrival.sample - sample) * 1000) / RATE));
    },
  };
}

/** A private PulseAudio with one null sink, and a recording of all that is played on it. */
export async function startSpeaker() {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-pulse-'));
  // For programs that will not run as root.
  chmodSync(folder, 0o755);
  const socket = join(folder, 'socket');
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    XDG_RUNTIME_DIR: folder,
    PULSE_SERVER: `unix:${socket}`,
  };
  const modules = [
    `module-null-sink sink_name=speaker rate=${RATE} channels=2 format=s16le norewinds=1`,
    `module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
  ];
  const options = ['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no', '--disable-shm=yes'];
  let [server, recorder] = [];
  async function startServer() {
    rmSync(socket, { force: true });
    server = spawn('pulseaudio', [...options, ...modules.flatMap((module) => ['-L', module])], {
      env,
      stdio: 'ignore',
    });
    await until('PulseAudio', () => existsSync(socket));
    const format = ['--format=s16le', `--rate=${RATE}`, '--channels=1', '--latency-msec=5'];
    recorder = spawn('parec', ['-d', 'speaker.monitor', ...format], {
      env,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    recorder.stdout.pipe(heard, { end: false });
    await once(recorder.stdout, 'data');
  }
  const heard = new PassThrough();
  const recording = record({ stdout: heard }, 1);
  await startServer();
  await until('the first samples', () => recording.position);

  const sinks = [];
  return Object.assign(recording, {
    env: { PULSE_SERVER: env.PULSE_SERVER },
    /** Kills the server, and starts another in its place once `meanwhile` is done. */
    async replaceServer(meanwhile) {
      await Promise.all([endProcess(server, 'SIGKILL'), endProcess(recorder)]);
      await meanwhile();
      await startServer();
    },
    signalServer: (signal) => server.kill(signal),
    pactl: (...args) => execFileSync('pactl', args, { env, encoding: 'utf8' }),
    async plugIn(name, options) {
      sinks.push(await plugInSink(env, name, options));
      return sinks.at(-1);
    },
    /** Takes away the sink that it started with. */
    async unplug() {
      await endProcess(recorder);
      execFileSync('pactl', ['unload-module', '0'], { env });
    },
    async close() {
      server.kill('SIGCONT');
      await Promise.all([endProcess(recorder), ...sinks.map((sink) => sink.stopRecording())]);
      await endProcess(server);
      rmSync(folder, { recursive: true, force: true });
    },
  });
}

const AUDIBLE = 300;

/** The stretches of sound, as first and last sample, split wherever it is silent for `gapMs` or more. */
export function bursts(samples, gapMs) {
  const found = [];
  for (let at = 0; at < samples.length; at++) {
    if (Math.abs(samples[at]) < AUDIBLE) continue;
    const last = found.at(-1);
    if (last && at - last.end < (gapMs * RATE) / 1000) last.end = at;
    else found.push({ start: at, end: at });
  }
  return found;
}

/** How strong one pitch is in some samples, as a share of full scale. */
export function strength(samples, hertz) {
  let [sine, cosine] = [0, 0];
  samples.forEach((sample, at) => {
    sine += sample * Math.sin((2 * Math.PI * hertz * at) / RATE);
    cosine += sample * Math.cos((2 * Math.PI * hertz * at) / RATE);
  });
  return (2 * Math.hypot(sine, cosine)) / samples.length / 32768;
}

/** Resolves when a pitch is heard, no sooner than `afterSamples` from now. */
export function hears(speaker, hertz, afterSamples = RATE / 2, limitMs = undefined) {
  const from = speaker.position + afterSamples;
  return until(
    `${hertz} Hz`,
    () => speaker.position > from && strength(speaker.recent(10), hertz) > 0.05,
    limitMs,
  );
}
