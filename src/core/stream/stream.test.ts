import { expect, it } from 'vitest';
import { button, problemsOf, sound, STILL, story, video } from '../testing/memory-card';
import { replaceAddresses } from './manifest';

const ADDRESS = 'http://localhost:8080/live/index.m3u8?key=a:b';
const list = (seconds, ...lines) =>
  Object.assign(Buffer.from(['#EXTM3U', '#EXT-X-TARGETDURATION:2', ...lines].join('\n')), video(seconds));

it.each([
  ['a playlist', { 'autoplay.bsp': [ADDRESS] }],
  ['a schedule', { 'autoschedule.txt': ['*/*/*-*-00:00', ADDRESS] }],
  ['one line of a schedule', { 'autoschedule.txt': [`*/*/*-*-00:00 ${ADDRESS}`] }],
  ['a table', { 'autoplay.csv': ['EVENTS', `STATE,${ADDRESS}`] }],
])('plays an address in %s', async (_, files) => {
  const card = Object.defineProperty(files, ADDRESS, { value: video(100) });
  expect([await story(card, 5), await problemsOf(card)]).toEqual([[`0 ${ADDRESS}`], []]);
});

it('takes commands after an address in a table', async () => {
  const table = ['EVENTS,,button:0', `STATE,a.png,${ADDRESS}:counter(TV)`, `STATE,${ADDRESS}:gpios(1),a.png`];
  const card = Object.defineProperty({ 'a.png': STILL, 'autoplay.csv': table }, ADDRESS, {
    value: video(100),
  });
  expect(await story(card, 5, [[1, button(0)]])).toEqual([
    '0 a.png',
    '1 User.TV=1',
    '1 lights[1]',
    `1 ${ADDRESS}`,
  ]);
});

it('plays a stream in a bare folder once, not its parts too', async () => {
  const card = {
    'film.m3u8': list(4, '#EXT-X-STREAM-INF:BANDWIDTH=1', 'low.m3u8'),
    'low.m3u8': list(4, '#EXT-X-MAP:URI="init.mp4"', '#EXTINF:2,', 'FILM0.ts'),
    ...{ 'init.mp4': video(1), 'film0.ts': video(2), 'other.ts': video(1), 'song.mp3': sound(1) },
  };
  expect(await story(card, 7)).toEqual(['0 film.m3u8', '4 other.ts', '5 song.mp3', '6 film.m3u8']);
  expect(await problemsOf(card)).toEqual([]);
});

it('replaces every address in a playlist, and drops the tags that would name more', () => {
  const lines = [
    '#EXTM3U',
    '# made in /home/someone',
    '#EXT-X-CONTENT-STEERING:SERVER-URI="steer"',
    '#EXT-X-SESSION-KEY:METHOD=AES-128,URI="key"',
    '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="de",NAME="Deutsch"',
    '#EXT-X-I-FRAME-STREAM-INF:URI="trick"',
    '#EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"',
    '',
    'low',
  ];
  expect(replaceAddresses(lines, (address, is) => `${is}-${address}`)).toEqual([
    '#EXTM3U',
    '#EXT-X-SESSION-KEY:METHOD=AES-128,URI="part-key"',
    '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="rendition-de",NAME="Deutsch"',
    '#EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"',
    'variant-low',
  ]);
});
