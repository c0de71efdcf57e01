import { expect, it } from 'vitest';
import { sound, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { joins } from './joins';
import { DEFAULT_ROUTING, routeOf } from './sound';

const device = (name, hasSurround = false) => ({ device: name, hasSurround });
const ROUTING = {
  outputs: { jack1: device('one', true), jack2: device('two'), usb: device('usb'), spdif: device('spdif') },
  sendsRaw: true,
};
const MEDIA = {
  'ac3.mpg': video(1, { isAc3: true, hasSurround: true }),
  'aac.mp4': video(1),
  'a.mp3': sound(1),
};
const itemsOf = async (...lines) => (await startCard({ ...MEDIA, 'autoplay.bsp': lines })).items();

it.each([
  [['ac3.mpg'], 'one'],
  [['audiomode 0', 'ac3.mpg'], 'one isSurround'],
  [['audiomode 0', 'a.mp3'], 'one'],
  [['audiomode 0', 'audiochan 1', 'ac3.mpg'], 'two'],
  [['audiochan 0', 'a.mp3'], ''],
  [['audiooutput 1', 'audiochan 1', 'a.mp3'], 'usb'],
  [['audiooutput 2', 'ac3.mpg'], 'spdif'],
  [['audiooutput 3', 'ac3.mpg'], 'spdif isMuted'],
  [['audiooutput 3', 'aac.mp4'], 'spdif'],
  [['audiooutput 4', 'audiochan 1', 'ac3.mpg'], 'two'],
])('routes %j to %j', async (lines, expected) => {
  const { device, ...flags } = routeOf((await itemsOf(...lines))[0], ROUTING);
  expect([device, ...Object.keys(flags).filter((flag) => flags[flag])].join(' ')).toBe(expected);
});

it('joins clips for two outputs only while both are the same device', async () => {
  const [first, second] = await itemsOf('aac.mp4', 'audiochan 1', 'ac3.mpg');
  const screen = { width: 1280, height: 720 };
  expect([DEFAULT_ROUTING, ROUTING].map((routing) => joins(first, second, screen, routing))).toEqual([
    true,
    false,
  ]);
});
