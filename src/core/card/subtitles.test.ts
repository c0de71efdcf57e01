import { expect, it } from 'vitest';
import { checkFile } from '../check/check-card';
import { memoryCard, video } from '../testing/memory-card';
import { parseSubtitles } from './subtitle-text';

const parse = (text) => parseSubtitles('film.srt', text.split('\n'));
const srt = (words) => `1\n00:00:01,000 --> 00:00:02,000\n${words}\n`;
const besideFilm = async (files) =>
  checkFile(await memoryCard({ 'film.mp4': video(3), ...files }), 'film.mp4');

it('reads SubRip, with or without blank lines between', async () => {
  const text =
    '1\n00:00:01,000 --> 00:00:02,5\nOne\n<i>two</i>\n2\n01:00:00,000 --> 01:00:01,000\n{\\an8}1984\n\n';
  expect(await parse(text)).toEqual({
    problems: [],
    subtitles: [
      { startMs: 1000, endMs: 2500, text: 'One\ntwo' },
      { startMs: 3_600_000, endMs: 3_601_000, text: '1984' },
    ],
  });
});

it('reads WebVTT, and leaves other markup as text', async () => {
  const text =
    'WEBVTT\n\nNOTE hello\n\nintro\n00:01.000 --> 00:02.000 line:90%\n<v Ann>A &amp; B <img src=x>\n\nNOTE bye';
  expect((await parse(text)).subtitles).toEqual([{ startMs: 1000, endMs: 2000, text: 'A & B <img src=x>' }]);
});

it('reads ASS as plain text, without its drawings', async () => {
  const { subtitles } = await parse(
    [
      '[Events]',
      'Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text',
      'Dialogue: 0,0:00:01.50,0:00:02.00,Default,,0,0,0,,{\\i1}Yes, and{\\i0}\\Nno',
      'Dialogue: 0,0:00:01.50,0:00:02.00,Default,,0,0,0,,{\\p1}m 0 0 l 9 9',
    ].join('\n'),
  );
  expect(subtitles).toEqual([{ startMs: 1500, endMs: 2000, text: 'Yes, and\nno' }]);
});

it.each([
  ['&lrm;It&#39;s caf&eacute;', "\u200eIt's café"],
  ['one<br>two<BR/>three\\Nfour', 'one\ntwo\nthree\nfour'],
  ['<s>gone</s> <font color="red">red</font>', 'gone red'],
  ['Exit --> left', 'Exit --> left'],
  ['&lt;i&gt; AT&T; 1 < 2', '<i> AT&T; 1 < 2'],
])('shows %s as its words', async (typed, text) => {
  expect(await parse(srt(typed))).toMatchObject({ subtitles: [{ text }], problems: [] });
});

it('names the line of a bad time, and keeps the rest', async () => {
  const { subtitles, problems } = await parse(
    '1\nsoon --> later\nLost\n\n2\n00:00:03,000 --> 00:00:04,000\nKept',
  );
  expect(subtitles.map(({ text }) => text)).toEqual(['Kept']);
  expect(problems).toMatchObject([{ file: 'film.srt', line: 2, code: 'bad-subtitle' }]);
});

it.each(['film.en.srt', 'FILM.pt-BR.vtt', 'film.mp4.srt', 'film.de.forced.srt'])('finds %s', async (name) => {
  expect(await besideFilm({ [name]: srt('Yes'), 'film.part2.srt': srt('No') })).toMatchObject({
    subtitles: [{ text: 'Yes' }],
  });
});

it('prefers the file that names no language', async () => {
  const { subtitleFile } = await besideFilm({ 'film.de.srt': srt('Ja'), 'film.srt': srt('Yes') });
  expect(subtitleFile).toBe('film.srt');
});

/** Node encodes no code page, so its decoder is turned round. */
function encode(text, codePage) {
  const decoder = new TextDecoder(codePage);
  const codes = new Map();
  for (let code = 0xffff; code >= 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    codes.set(decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode(), bytes);
  }
  return Uint8Array.from([...text].flatMap((letter) => codes.get(letter)));
}

it.each([
  ['windows-1251', 'Добро пожаловать в наш музей. Выставка продолжается на втором этаже.'],
  [
    'windows-1250',
    'Witamy w naszym muzeum. Dalsza część wystawy znajduje się na piętrze, proszę iść w górę.',
  ],
  ['windows-1250', 'Vítejte v našem muzeu. Výstava pokračuje ve druhém patře, děkujeme za návštěvu.'],
  ['gbk', '欢迎来到我们的博物馆。展览在二楼继续，请大家注意安全。'],
  ['shift_jis', '博物館へようこそ。展示は二階に続きます。'],
  ['windows-1253', 'Καλώς ήρθατε στο μουσείο μας. Η έκθεση συνεχίζεται στον δεύτερο όροφο.'],
  ['windows-1252', 'Bienvenue au musée. L’exposition continue à l’étage, près du café.'],
  ['windows-1252', 'Schön, dass Sie da sind. Die große Ausstellung ist für alle geöffnet.'],
])('reads %s: %s', async (codePage, text) => {
  expect((await besideFilm({ 'film.srt': encode(srt(text), codePage) })).subtitles).toMatchObject([{ text }]);
});

it('warns where too few letters tell the code page', async () => {
  const { problems } = await besideFilm({ 'film.srt': encode(srt('Да'), 'windows-1251') });
  expect(problems).toMatchObject([{ file: 'film.srt', code: 'doubtful-encoding' }]);
});
