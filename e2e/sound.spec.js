import { readdirSync, readlinkSync } from 'node:fs';
import { ALONE, expect, patiently, problemsIn, test, SLOW_ALONE } from './fixtures.js';
import { ac3Bursts, clip, text, tone } from './rig/media.js';
import { set } from './rig/player.js';
import { interruptions, order } from './rig/showings.js';
import { RATE, strength } from './rig/speaker.js';
import { pressButton, stepwise } from './rig/steps.js';

const PITCHES = [400, 600, 800, 100, 1400, 1800];
const small = (id, options) => clip(id, { size: '320x180', rate: 5, frames: 10, ...options });
const surround = () => small(1, { codec: 'mpeg2', sound: PITCHES });
const looping = (state, ...keywords) => text(...keywords, 'EVENTS', `STATE,${state}`);

const WINDOW = RATE / 10;
const pitchesIn = (samples) =>
  PITCHES.filter((pitch) => samples.length === WINDOW && strength(samples, pitch) > 0.03);
const heardNow = (sink, channel) => pitchesIn(sink.samples(channel).slice(-WINDOW));
const hear = (sinks, pitches) => patiently.poll(() => sinks.map((sink) => heardNow(sink))).toEqual(pitches);

function everHeard(sink) {
  const samples = sink.samples();
  const windows = Array.from({ length: samples.length / WINDOW }, (_, at) =>
    samples.slice(at * WINDOW, (at + 1) * WINDOW),
  );
  return [...new Set(windows.flatMap(pitchesIn))].sort((a, b) => a - b);
}

test(
  'each output goes to its own device, even of two that look alike',
  ALONE,
  async ({ play, screen, speaker }) => {
    const [first, second] = [await speaker.plugIn('first'), await speaker.plugIn('second')];
    const usb = await speaker.plugIn('third', { description: 'Headphones' });
    const files = {
      'a.mp4': small(1, { sound: 400 }),
      'b.mp4': small(2, { sound: 600 }),
      'c.mp3': tone('mp3', 800, 1),
      'd.wav': tone('wav', 1400, 1),
    };
    const lines = ['a.mp4', 'audiochan 1', 'b.mp4', 'audiooutput 1', 'c.mp3', 'audiooutput 2', 'd.wav'];
    const args = set({ 'sound.jack1': 'second', 'sound.jack2': 'first', 'sound.usb': 'headph' });
    const sights = await screen.watch();
    const player = play({ ...files, 'autoplay.bsp': stepwise([lines]) }, { args, env: speaker.env });
    await player.says(/step 0 done/);
    expect([second, first, usb, speaker].map(everHeard)).toEqual([[400], [600], [800], [1400]]);
    expect([problemsIn(player), interruptions(sights)]).toEqual([[], []]);
  },
);

test(
  'a device that comes late or is put back is picked up, and play goes on meanwhile',
  SLOW_ALONE,
  async ({ play, screen, speaker }) => {
    const sights = await screen.watch();
    const player = play(
      { 'autoplay.mp4': small(1, { sound: 600 }) },
      { args: set({ 'sound.jack1': 'usb' }), env: speaker.env },
    );
    await hear([speaker], [[600]]);
    let usb = await speaker.plugIn('usb');
    await hear([speaker, usb], [[], [600]]);
    await usb.unplug();
    await patiently.poll(() => problemsIn(player)).toHaveLength(2);
    usb = await speaker.plugIn('usb');
    await hear([speaker, usb], [[], [600]]);
    expect(problemsIn(player)).toEqual(
      Array(2).fill(expect.stringMatching(/sound.jack1: .*"usb".* it is not there/)),
    );
    expect(interruptions(sights)).toEqual([]);
  },
);

test(
  'a film plays on through the loss of the only device, and is heard on the next',
  ALONE,
  async ({ play, screen, speaker }) => {
    const sights = await screen.watch();
    const player = play(
      { 'autoplay.mp4': small(1, { sound: 600, frames: 600, extra: '-g 5' }) },
      { env: speaker.env },
    );
    await hear([speaker], [[600]]);
    // A helper that held one of Chromium's sockets would hide the end of the process at its other end.
    const { pid } = player.processes().find(({ command }) => command.startsWith('pactl subscribe'));
    const held = readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`));
    expect(held.filter((file) => file.includes('electron'))).toEqual([]);
    await speaker.unplug();
    const { frame } = sights.at(-1);
    await patiently.poll(() => sights.at(-1).frame).toBeGreaterThan(frame + 10);
    await hear([await speaker.plugIn('usb')], [[600]]);
    expect([order(sights), interruptions(sights), problemsIn(player)]).toEqual([[1], [], []]);
  },
);

test(
  '5.1 stays 5.1 where the card asks and the device has it, and is mixed down otherwise',
  ALONE,
  async ({ play, screen, speaker }) => {
    const [cinema, stereo] = [
      await speaker.plugIn('cinema', { channels: 6, description: 'Cinema' }),
      await speaker.plugIn('stereo'),
    ];
    cinema.makeDefault();
    const steps = [
      ['audiomode 0', 'b.mp4', 'a.mpg'],
      ['audiochan 1', 'a.mpg'],
      ['audiochan 2', 'audiomode 1', 'a.mpg'],
    ];
    const files = {
      'a.mpg': surround(),
      'b.mp4': small(2, { sound: 600, frames: 5 }),
      'autoplay.bsp': stepwise(steps),
    };
    const player = play(files, { args: set({ 'sound.jack2': 'stereo' }), env: speaker.env });
    const channels = (sink, count) =>
      patiently.poll(() => Array.from({ length: count }, (_, channel) => heardNow(sink, channel)));
    const mixed = [
      [400, 800, 1400],
      [600, 800, 1800],
    ];

    await channels(cinema, 6).toEqual(PITCHES.map((pitch) => [pitch]));
    await player.says(/step 0 done/);
    pressButton(screen);
    await channels(stereo, 2).toEqual(mixed);
    await player.says(/step 1 done/);
    pressButton(screen);
    await channels(cinema, 2).toEqual(mixed);
    expect(problemsIn(player)).toEqual([]);
  },
);

test(
  'raw AC-3 goes to the digital device bit for bit, and is decoded while there is none',
  ALONE,
  async ({ play, speaker, playFlags }) => {
    test.skip(playFlags.includes('--browser'), 'the stage has no part in it');
    const files = { 'a.mpg': surround(), 'autoplay.csv': looping('a.mpg', 'VIDEOPLAYERAUDIOOUTPUT,3') };
    const player = play(files, { args: set({ 'sound.ac3': 'optical' }), env: speaker.env });
    await player.says(/sound.ac3: the digital output "optical" cannot be used/);
    await hear([speaker], [PITCHES.filter((pitch) => pitch !== 100)]);
    const optical = await speaker.plugIn('optical');
    await hear([speaker], [[]]);
    const tenBursts = ac3Bursts(surround(), 20, 10);
    await patiently.poll(() => optical.bytes().includes(tenBursts)).toBe(true);
  },
);

test(
  'with no digital device set, a card that asks for raw AC-3 is heard, with one note',
  ALONE,
  async ({ play, speaker, playFlags }) => {
    test.skip(playFlags.includes('--browser'), 'the stage has no part in it');
    const player = play(
      { 'a.mpg': surround(), 'autoplay.csv': looping('a.mpg', 'VIDEOPLAYERAUDIOOUTPUT,3') },
      { env: speaker.env },
    );
    await patiently.poll(() => heardNow(speaker)).toContain(400);
    expect(player.output.match(/note: sound.ac3: .*set sound.ac3/g)).toHaveLength(1);
  },
);
