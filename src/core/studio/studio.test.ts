import { expect, it } from 'vitest';
import { PlaylistProgram } from '../playlist/playlist-program';
import { TableProgram } from '../table/table-program';
import { memoryCard, sound, STILL, video } from '../testing/memory-card';
import { isBrokenAfter, placesAfter } from './reloading';
import { starterOf } from './starters';
import { viewsOf } from './views';

const MEDIA = { 'a.png': STILL, 'b.png': STILL, 'c.mp4': video(7) };
const WISHES = { defaultCanvas: 'screen', ignoresFlip: false };
const tableCard = (...lines) => memoryCard({ ...MEDIA, 'autoplay.csv': lines.join('\n') });
const at = (line, file = 'autoplay.csv') => ({ file, line });
const typesOf = (effects) => effects.map(({ type }) => type);

it('draws a first region on the shape of the artwork, which it will have once it is saved', async () => {
  const [table] = await viewsOf(await tableCard('EVENTS', 'STATE,a.png'), WISHES, new Map());
  expect(table.canvas).toMatchObject(STILL.size);
});

it.each(['playlist', 'table'])('starts a %s that names every file, none as a formula', async (kind) => {
  const odd = {
    '=1+1.png': STILL,
    ' a, "b".png': STILL,
    'rem é.mp3': sound(1),
    '-x.mp4': video(1),
    'Menu.png': STILL,
  };
  const { file, text } = await starterOf(kind, await memoryCard(odd));
  const card = await memoryCard({ ...odd, [file]: text });
  expect([...card.show.uses.keys()].sort()).toEqual(Object.keys(odd).sort());
  expect(card.problems.filter(({ code }) => code !== 'unreachable-state')).toEqual([]);
  expect(text).not.toMatch(/(^|,)"?[=+\-@]/m);
});

it.each([
  ['', true],
  ['EVNTS\nSTATE,a.png', true],
  ['EVENTS,,videoend', true],
  ['EVENTS,,button:0\nSTATE,a.png,typo', false],
  [undefined, false],
])('takes a table that becomes %j for broken: %s', async (text, isBroken) => {
  const next = await memoryCard({ ...MEDIA, ...(text !== undefined && { 'autoplay.csv': text }) });
  expect(isBrokenAfter(await tableCard('EVENTS', 'STATE,a.png'), next)).toBe(isBroken);
});

it('goes on in the same state after rows have moved, and erases no counter for that', async () => {
  const before = await tableCard('EVENTS', 'STATE,a.png', 'STATE,b.png', 'STATE,c.mp4');
  const next = await tableCard('DELETEREGISTRYKEY,K', 'EVENTS', 'STATE,a.png', 'STATE,B.PNG');
  expect(placesAfter(before, next, 'autoplay.csv', [at(4)])).toEqual([]);
  const [from, program] = [
    placesAfter(before, next, 'autoplay.csv', [at(3)]),
    new TableProgram(next.show, { ...WISHES, now: () => 0 }),
  ];
  expect(typesOf(program.handle({ type: 'start', from }))).not.toContain('erase');
  expect(program.places).toMatchObject([at(4)]);
});

it('starts a playlist at a line with the settings in force there, and lays its pass out in time', async () => {
  const card = await memoryCard({
    ...MEDIA,
    'autoplay.bsp': 'print x\nc.mp4\nslideinterval 9\nsub.bsp',
    'sub.bsp': 'a.png\nb.png',
  });
  const effects = new PlaylistProgram(card.show, { seed: 1, now: () => 0, wallTime: () => 0 }).handle({
    type: 'start',
    from: [at(2, 'sub.bsp')],
  });
  expect(effects).toMatchObject([
    { cue: { content: { file: 'b.png' }, look: { slideMs: 9000 }, follows: false } },
  ]);
  const [{ steps }] = await viewsOf(card, WISHES, new Map([['c.mp4', 7000]]));
  expect(steps.map(({ ms }) => ms)).toEqual([0, 7000, 0, 0, 9000, 9000]);
});

it('starts a playlist at a line with what earlier lines drew', async () => {
  const card = await memoryCard({ ...MEDIA, 'autoplay.bsp': 'clock\na.png\nb.png' });
  const effects = new PlaylistProgram(card.show, { seed: 1, now: () => 0, wallTime: () => 0 }).handle({
    type: 'start',
    from: [at(3, 'autoplay.bsp')],
  });
  expect(effects).toMatchObject([{ type: 'draw' }, { cue: { content: { file: 'b.png' } } }]);
});
