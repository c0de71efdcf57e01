import { expect, it } from 'vitest';
import { parseSubtitles } from './subtitles';

const parse = (text) => parseSubtitles('film.srt', text.split('\n'));

it('reads SubRip, with or without blank lines between', () => {
  const text =
    '1\n00:00:01,000 --> 00:00:02,5\nOne\n<i>two</i>\n2\n01:00:00,000 --> 01:00:01,000\n{\\an8}1984\n\n';
  expect(parse(text)).toEqual({
    problems: [],
    subtitles: [
      { startMs: 1000, endMs: 2500, text: 'One\ntwo' },
      { startMs: 3_600_000, endMs: 3_601_000, text: '1984' },
    ],
  });
});

it('reads WebVTT, and leaves other markup as text', () => {
  const text =
    'WEBVTT\n\nNOTE hello\n\nintro\n00:01.000 --> 00:02.000 line:90%\n<v Ann>A &amp; B <img src=x>\n\nNOTE bye';
  expect(parse(text).subtitles).toEqual([{ startMs: 1000, endMs: 2000, text: 'A & B <img src=x>' }]);
});

it('names the line of a bad time, and keeps the rest', () => {
  const { subtitles, problems } = parse('1\nsoon --> later\nLost\n\n2\n00:00:03,000 --> 00:00:04,000\nKept');
  expect(subtitles.map(({ text }) => text)).toEqual(['Kept']);
  expect(problems).toMatchObject([{ file: 'film.srt', line: 2, code: 'bad-subtitle' }]);
});
