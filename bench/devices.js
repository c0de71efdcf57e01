import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { serialCable } from '../e2e/rig/cable.js';
import { ac3Bursts, clip, still, text } from '../e2e/rig/media.js';
import { interruptions, showings, shows } from '../e2e/rig/showings.js';
import { bursts } from '../e2e/rig/speaker.js';
import { freeUdpPort, udpPeer } from '../e2e/rig/udp.js';
import { now, until } from '../e2e/rig/wait.js';
import { spreadOf, timeClick } from './clicks.js';
import { median, row, spread } from './figures.js';
import { withPlayer } from './session.js';

const MESSAGES = Number(process.env.CLICKS ?? 60);
const FLOOD = { seconds: Number(process.env.FLOOD_SECONDS ?? 30), aSecond: 10_000 };
const REPLUGS = 6;
const RATE = 30;

/** Plays a table with a serial port, a button board and a UDP peer attached. */
async function withDevices(media, rows, measure, settings) {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-bench-'));
  const [line, board] = await Promise.all(
    ['line', 'board'].map((name) => serialCable(join(folder, name)).plugIn()),
  );
  const [peer, port] = [await udpPeer(), await freeUdpPort()];
  const send = { serial: (message) => line.send(`${message}\r`), UDP: (message) => peer.send(message, port) };
  try {
    return await withPlayer(
      async (session) => {
        session.insert({ ...media, 'autoplay.csv': text(`UDPRECEIVERPORT,${port}`, ...rows) });
        await shows(session.sights, 1);
        // Time to convert the card.
        await sleep(4000);
        return measure({ ...session, line, board, send });
      },
      { 'serial.port': line.path, 'board.port': board.path, ...settings },
    );
  } finally {
    await Promise.all([line.unplug(), board.unplug(), peer.close()]);
    rmSync(folder, { recursive: true });
  }
}

export async function* messages() {
  const media = {
    'a.png': still(1),
    'b.png': still(2),
    'c.mp4': clip(3, { frames: 150 }),
    'd.mpg': clip(4, { frames: 150, codec: 'mpeg2' }),
  };
  const names = Object.keys(media);
  const rows = [
    'EVENTS,,serial:next,udp:next',
    ...names.map((name, at) => `STATE,${name},${Array(2).fill(names[(at + 1) % 4])}`),
  ];
  for (const via of ['serial', 'UDP']) {
    const times = await withDevices(media, rows, async ({ sights, send }) => {
      const timed = () => [now(), send[via]('next')][0];
      const times = [];
      for (let round = 1; round <= MESSAGES; round++)
        times.push(await timeClick(sights, timed, 1 + (round % 4), round));
      return times;
    });
    for (const [name, isVideo] of [
      ['a still', false],
      ['a video', true],
    ]) {
      const ofKind = times.filter((_, index) => (index + 1) % 4 >= 2 === isVideo);
      yield row(`A ${via} message to ${name}`, spreadOf(ofKind), '40 ms', median(ofKind) <= 40);
    }
  }
}

/** The share of the frames since `from` that were shown, and the longest that the picture stood still. */
export function smoothness(sights, from) {
  const times = [from, ...sights.filter(({ at }) => at > from).map(({ at }) => at), now()];
  const stillMs = times.slice(1).reduce((longest, at, index) => Math.max(longest, at - times[index]), 0);
  const share = Math.min(100, (100 * (times.length - 2)) / (((now() - from) / 1000) * RATE));
  return {
    share,
    stillMs,
    said: `${share.toFixed(1)}% of frames; still for at most ${stillMs.toFixed(0)} ms`,
  };
}

const film = () => ({ 'a.mp4': clip(1, { frames: 300 }) });
const FILM_ROWS = [
  'EVENTS,,serial:count,udp:count,udp:again',
  'STATE,a.mp4:gpios(1),:counter(N),:counter(N),a.mp4',
];

const FLOODS = {
  '10,000 UDP messages a second, each counted': ({ send }, count) =>
    Promise.all(Array.from({ length: count }, () => send.UDP('count'))),
  '10,000 UDP messages a second, each restarting the video': ({ send }, count) =>
    Promise.all(Array.from({ length: count }, () => send.UDP('again'))),
  '10,000 different serial lines a second': ({ line }, count) =>
    line.send(Array.from({ length: count }, () => `${Math.random()}\r`).join('')),
  'Endless serial bytes, as fast as they are taken': ({ line }) => line.send(Buffer.alloc(65_536, 'x')),
};

export async function* floods() {
  for (const [name, pour] of Object.entries(FLOODS)) {
    yield await withDevices(film(), FILM_ROWS, async (session) => {
      const { player, sights } = session;
      const [from, memory] = [now(), []];
      for (let sent = 0; now() - from < FLOOD.seconds * 1000; await sleep(5)) {
        const due = Math.floor(((now() - from) * FLOOD.aSecond) / 1000) - sent;
        await pour(session, due);
        sent += due;
        if (memory.length < (now() - from) / 2000) memory.push(player.megabytes());
      }
      const { stillMs, said } = smoothness(sights, from);
      const fifth = Math.floor(memory.length / 5);
      const [early, late] = [median(memory.slice(fifth, 2 * fifth)), median(memory.slice(-fifth))];
      const told = player.output.match(/are dropped/g)?.length ?? 0;
      const measured = `${said}; ${early.toFixed(0)} MB, then ${late.toFixed(0)} MB; ${told} logged`;
      const isMet = stillMs < 1000 && late - early <= 25 && told <= 1 && !interruptions(sights).length;
      return row(name, measured, 'it moves; flat; once', isMet);
    });
  }
}

export async function* replugging() {
  const measure = async ({ board, speaker, sights }) => {
    const [from, times] = [now(), { lights: [], sound: [] }];
    for (let round = 0; round < REPLUGS; round++) {
      await board.unplug();
      await sleep(1000 + 170 * round);
      board.received = Buffer.alloc(0);
      const [sink] = await Promise.all([speaker.plugIn('usb'), board.plugIn()]);
      const pluggedAt = now();
      await until('the lights', () => board.received.at(-1) === 0b10);
      times.lights.push(now() - pluggedAt);
      const heard = await until('the sound', async () => (await sleep(200), bursts(sink.samples(), 100)[0]));
      times.sound.push(sink.timeOf(heard.start) - pluggedAt);
      await sink.unplug();
    }
    return { times, ...smoothness(sights, from) };
  };
  const { times, said, stillMs } = await withDevices(film(), FILM_ROWS, measure, { 'sound.jack1': 'usb' });
  yield row(
    'A serial board put back, to its lights',
    spread(times.lights),
    '5000 ms',
    Math.max(...times.lights) <= 5000,
  );
  yield row(
    'A sound device put back after a second, to its sound',
    spread(times.sound),
    '5000 ms',
    Math.max(...times.sound) <= 5000,
  );
  yield row('The video meanwhile', said, 'it does not notice', stillMs <= 100);
}

export async function* rawSound() {
  // Burst 25 and frame 24 both start at 0.8 s. Noise makes every burst different.
  const [BURST, FRAME] = [25, 24];
  const film = clip(1, { codec: 'mpeg2', frames: 48, sound: 'random(0)-0.5' });
  const files = { 'a.mpg': film, 'autoplay.bsp': text('audiooutput 3', 'a.mpg') };
  const burst = ac3Bursts(film, BURST, 1);
  const measure = async ({ speaker, sights, insert }) => {
    const sink = await speaker.plugIn('optical');
    await sleep(500);
    insert(files);
    await until('the loops', async () => (await sleep(500), showings(sights).length > 21));
    const [bytes, starts] = [sink.bytes(), []];
    for (let at = bytes.indexOf(burst); at >= 0; at = bytes.indexOf(burst, at + 1))
      starts.push(sink.timeOf(at / 4));
    return showings(sights)
      .slice(1, 21)
      .map(({ frames }) => frames.find(({ frame }) => frame === FRAME)?.at)
      .map((at) => starts.find((start) => Math.abs(start - at) < 700) - at)
      .filter(Number.isFinite);
  };
  const lags = await withPlayer(measure, { 'sound.ac3': 'optical' });
  yield row(
    `Raw AC-3 after picture, over ${lags.length} loops`,
    spread(lags),
    'none is set',
    lags.length > 0,
  );
}
