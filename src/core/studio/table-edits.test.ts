import { describe, expect, it } from 'vitest';
import { afterChanges, editedCard } from '../testing/edited-card';
import { problemsOf, STILL, story, touch, video } from '../testing/memory-card';
import { labelIn } from './button-picture';
import { partsOf, withParts } from './cell-parts';
import { regionsOf, saveRegion, unusedButtons } from './region-edits';
import { addStates, removeState, setEvent, setKeyword } from './table-edits';

const MEDIA = { 'a.png': STILL, 'b.png': STILL, 'c.mp4': video(7), '=d.png': STILL };
const cardOf = (...lines) => ({ ...MEDIA, 'autoplay.csv': Buffer.from(lines.join('\n')) });
const linesOf = (files) => files['autoplay.csv'].toString().split('\n');

/** `change` is given the sheet and its first state. */
async function edited(files, change) {
  const { sheet, buttons } = await editedCard(files);
  const [state] = sheet.table.states;
  const save = (old, wanted) => saveRegion(sheet, state, old, wanted, { buttons, isTaken: () => false });
  const { pictures = [] } = change({ sheet, state, save, regions: regionsOf(sheet, state, buttons) }) ?? {};
  return afterChanges(files, [
    ...pictures,
    { file: 'autoplay.csv', steps: sheet.steps },
    ...unusedButtons(sheet, buttons),
  ]);
}

describe('a region', () => {
  it('wins over a larger one, and no other row changes its meaning', async () => {
    const before = cardOf(
      'EVENTS,,elo:0:0:1024:768,timeout:9',
      'LANGUAGES,en,de',
      'STATE,a.png,b.png',
      'STATE,b.png,,a.png,note',
      'STATE,c.mp4,a.png',
    );
    const after = await edited(before, ({ save }) =>
      save(undefined, { shape: { x: 9, y: 9, radius: 5 }, target: 'c.mp4' }),
    );
    expect(linesOf(after)).toEqual([
      'EVENTS,,eloc:9:9:5,elo:0:0:1024:768,timeout:9,',
      'LANGUAGES,en,de',
      'STATE,a.png,c.mp4,b.png,,',
      'STATE,b.png,,,a.png,note',
      'STATE,c.mp4,,a.png',
    ]);
    expect([await story(after, 2, [[1, touch(9, 9)]]), await problemsOf(after)]).toEqual([
      ['0 a.png', '1 c.mp4'],
      [],
    ]);
  });

  it('lets a smaller one win once it has grown over that', async () => {
    const before = cardOf('EVENTS,,elo:0:0:5:5,elo:50:50:9:9', 'STATE,a.png,a.png,b.png', 'STATE,b.png');
    const after = await edited(before, ({ save, regions }) =>
      save(regions[0], { shape: { x: 0, y: 0, width: 99, height: 99 } }),
    );
    expect(linesOf(after).slice(0, 2)).toEqual([
      'EVENTS,,elo:50:50:9:9,elo:0:0:99:99',
      'STATE,a.png,b.png,a.png',
    ]);
  });

  it('keeps its rollover pictures and commands, and is written as a flipped panel has it', async () => {
    const before = cardOf(
      'FLIPELO',
      'EVENTS,,relor:0:0:24:68:1:a.png:b.png:-1:-1',
      'STATE,a.png,b.png:counter(B)',
      'STATE,b.png,a.png',
    );
    const after = await edited(before, ({ save, regions: [old] }) => {
      expect(old).toMatchObject({ shape: { x: 1000, y: 700 }, labels: null, others: 1 });
      return save(old, { shape: { ...old.shape, x: 900 }, target: 'stop' });
    });
    expect(linesOf(after).slice(1, 3)).toEqual([
      'EVENTS,,relor:100:0:24:68:1:a.png:b.png:-1:-1',
      'STATE,a.png,stop:counter(B)',
    ]);
  });

  it('uses a heading that is there already', async () => {
    const before = cardOf('EVENTS,,eloc:9:9:5', 'STATE,a.png', 'STATE,b.png,a.png');
    const after = await edited(before, ({ save }) =>
      save(undefined, { shape: { x: 9, y: 9, radius: 5 }, target: 'b.png' }),
    );
    expect(linesOf(after)).toEqual(linesOf(before).with(1, 'STATE,a.png,b.png'));
  });

  it('has a button in each language, which follows its size and goes with it', async () => {
    const shape = { x: 0, y: 0, width: 512, height: 96 };
    const labels = ['</text>Café & "more"', 'Mehr'];
    const drawn = await edited(cardOf('LANGUAGES,en,de', 'EVENTS', 'STATE,a.png'), ({ save }) =>
      save(undefined, { shape, labels, counter: 'K' }),
    );
    const names = ['buttons/text-cafe-more-1.svg', 'buttons/text-cafe-more-1.de.svg'];
    const resized = await edited(drawn, ({ save, regions }) =>
      save(regions[0], { shape: { ...shape, width: 256 } }),
    );
    expect(names.map((name) => labelIn(resized[name]))).toEqual(labels);
    expect(resized[names[0]].toString()).toMatch(/width="200" height="75"[^]*>&#60;\/text&#62;Caf/);
    expect(labelIn(Buffer.from(resized[names[0]].toString().replace('#18283c', 'red')))).toBeUndefined();
    const removed = await edited(resized, ({ save, regions }) => save(regions[0], { shape, counter: '' }));
    expect(Object.keys(removed).filter((name) => name.startsWith('buttons'))).toEqual([]);
  });
});

it.each([
  ['a.png :gpios(0;1):counter(A):udpSend(x)', { counter: 'B' }, 'a.png:gpios(0;1):counter(B):udpSend(x)'],
  ['a.png:serialSend:go', { language: 'de' }, 'a.png:serialSend:go:language(de)'],
  ['counter(A)', { target: 'a.png', more: 'gpiosOn(1)' }, 'a.png:gpiosOn(1):counter(A)'],
  ['Execute UDPSend(go)', { target: 'a.png' }, 'a.png:UDPSend(go)'],
  ['Execute order.png', { counter: '$&' }, 'Execute order.png:counter($&)'],
])('the cell %s, with %j, is %s', (before, change, after) => {
  expect([withParts(before, change), partsOf(after)]).toEqual([after, expect.objectContaining(change)]);
});

it('takes a file whose name begins with Execute for a state', () =>
  expect(partsOf('Execute order.png').target).toBe('Execute order.png'));

it('adds states that lead back, none as a formula, in a table that is indented', async () => {
  const after = await edited(cardOf(',EVENTS,,videoend', ',STATE,a.png', ',NEXT', ',STATE,x'), ({ sheet }) =>
    addStates(sheet, ['c.mp4', '=d.png']),
  );
  expect(linesOf(after)).toEqual([
    ',EVENTS,,videoend,timeout:30',
    ',STATE,a.png',
    ',STATE,c.mp4,a.png',
    ',STATE,./=d.png,,a.png',
    ',NEXT',
    ',STATE,x',
  ]);
});

it('removes a state with all that leads to it', async () => {
  const before = cardOf(
    'EVENTS,,button:0,button:1,button:2',
    'STATE,a.png,b.png',
    'STATE,b.png,random(A.png;c.mp4),a.png:counter(K)',
    'STATE,c.mp4,,,b.png',
  );
  const after = await edited(before, ({ sheet, state }) => removeState(sheet, state));
  expect(linesOf(after)).toEqual([
    'EVENTS,,button:0,,button:2',
    'STATE,b.png,random(c.mp4),',
    'STATE,c.mp4,,,b.png',
  ]);
});

it('shortens a list, and leaves a note beside it', async () => {
  const after = await edited(cardOf('Languages,en,de,fr,,note', 'EVENTS', 'STATE,a.png'), ({ sheet }) =>
    setKeyword(sheet, 'languages', ['de']),
  );
  expect(linesOf(after)[0]).toBe('Languages,de,,,,note');
});

it.each([
  ['button:13', {}, /button takes .*13/],
  ['TIMEOUT:9', {}, /has that event already/],
  ['button:0', { counter: 'a)b' }, /no bracket/],
])('refuses the event %s with %j', (heading, parts, message) =>
  expect(
    edited(cardOf('EVENTS,,timeout:9', 'STATE,a.png,a.png'), ({ sheet, state }) =>
      setEvent(sheet, state, null, heading, { target: 'a.png', ...parts }),
    ),
  ).rejects.toThrow(message),
);
