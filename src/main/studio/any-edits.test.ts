import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeText } from '../../core/card/text';
import { addHours, removeHours, setHours } from '../../core/studio/hours-edits';
import { withTerm } from '../../core/studio/line-terms';
import { addFiles, moveLine, removeLine, setLine, setSetting } from '../../core/studio/playlist-edits';
import { addStates, makeFirst, removeState, setEvent } from '../../core/studio/table-edits';
import { editedCard } from '../../core/testing/edited-card';
import { STILL, video } from '../../core/testing/memory-card';
import { DiskVolume } from '../drives/disk-volume';
import { sha256 } from '../store/file-tree';
import { scratch } from '../testing/scratch';
import { CardEditor } from './card-editor';

const MEDIA = {
  'a.png': STILL,
  'é, €; "x".png': STILL,
  'for 5.mp4': video(2),
  '=1.png': STILL,
  'Sun day.png': STILL,
};
const NAMES = Object.keys(MEDIA);
const NOTE = 'rem Café, 5 €';

const saved = fc.record({
  encode: fc.constantFrom(
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  ),
  end: fc.constantFrom('\n', '\r\n', '\r'),
  hasLastEnd: fc.boolean(),
  separator: fc.constantFrom(',', ';', '\t'),
});
const picks = fc.array(fc.tuple(fc.nat(999), fc.nat(999), fc.nat(999), fc.nat(999)), {
  minLength: 3,
  maxLength: 10,
});
const pick = (list, number) => list[number % list.length];

/**
 * Each of `edits` changes the model, and gives the steps or changes that should do the same to the file. The player's
 * own loader has to agree after each, and undo and redo have to give every version back to the byte.
 */
function anyEdits({ file, lines, first, read, edits }) {
  const property = fc.asyncProperty(saved, picks, async ({ encode, end, hasLastEnd, separator }, chosen) => {
    const written = lines.map((line) => line.replaceAll('|', separator));
    const versions = [encode(written.join(end) + (hasLastEnd ? end : ''))];
    const root = scratch({ [file]: versions[0] });
    const [editor, model] = [new CardEditor(new DiskVolume(root)), structuredClone(first)];
    const onDisk = () => (existsSync(join(root, file)) ? readFileSync(join(root, file)) : null);
    const opened = () => editedCard({ ...MEDIA, [file]: onDisk() });
    for (const [which, ...numbers] of chosen) {
      const made = pick(edits, which)(await opened(), model, ...numbers);
      if (!made?.length) continue;
      await editor.edit({
        label: '',
        changes: [{ file, steps: made[0].steps ?? made, stamp: sha256(onDisk()) }],
      });
      versions.push(onDisk());
      expect(read((await opened()).card.show)).toEqual(model);
      const text = decodeText(onDisk());
      expect([encode(text), new Set(text.match(/\r\n?|\n/g)), text.split(end)[0]]).toEqual([
        onDisk(),
        new Set([end]),
        written[0],
      ]);
    }
    for (const [move, order] of [
      ['undo', versions.toReversed()],
      ['redo', versions],
    ])
      for (const version of order.slice(1)) expect(await editor[move]().then(onDisk)).toEqual(version);
  });
  return fc.assert(property, { seed: 21, numRuns: 25 });
}

const mediaOf = ({ playlists: [{ lines }] }) => lines.filter(({ kind }) => kind === 'media');

it('any edits of a playlist read back as meant, and undo to the same bytes', () =>
  anyEdits({
    file: 'autoplay.bsp',
    lines: [NOTE, '', '  a.png  FOR 9', 'rem between', 'A.PNG', 'END', 'not read'],
    first: { slideMs: undefined, items: [{ file: 'a.png', forMs: 9000 }, { file: 'a.png' }] },
    read: ({ top }) => ({
      slideMs: top.find(({ action }) => action.do === 'look')?.action.change.slideMs,
      items: top.flatMap(({ action }) =>
        action.do === 'play' ? { ...action.content, forMs: action.forMs } : [],
      ),
    }),
    edits: [
      (now, { items }, name, at) => {
        items.splice((at % items.length) + 1, 0, { file: pick(NAMES, name) });
        return addFiles(now.playlists[0], [pick(NAMES, name)], pick(mediaOf(now), at));
      },
      (now, { items }, at) =>
        items.length > 1 &&
        items.splice(at % items.length, 1) &&
        removeLine(now.playlists[0], pick(mediaOf(now), at)),
      (now, { items }, from, to) => {
        const { length } = items;
        items.splice(to % length, 0, ...items.splice(from % length, 1));
        return moveLine(pick(mediaOf(now), from), pick(mediaOf(now), to));
      },
      (now, { items }, at, seconds) => {
        const line = pick(mediaOf(now), at);
        pick(items, at).forMs = 1000 * (seconds % 3) || undefined;
        return setLine(line, withTerm(line.text, 'for', seconds % 3 ? String(seconds % 3) : ''));
      },
      (now, model, seconds) => {
        model.slideMs = 1000 * (seconds % 3) || undefined;
        return setSetting(now.playlists[0], 'slideinterval', seconds % 3 ? String(seconds % 3) : null);
      },
    ],
  }));

const HEADINGS = ['timeout:30', 'button:1', 'udp:a,b', 'elo:0:0:1024:768', 'elo:10:10:50:50', 'eloc:30:30:5'];
const onSheet =
  (change) =>
  ({ sheet }, states, at, ...numbers) => {
    change(sheet, pick(sheet.table.states, at), states, pick(states, at), ...numbers);
    return sheet.steps;
  };

it('any edits of a table read back as meant, and undo to the same bytes', () =>
  anyEdits({
    file: 'autoplay.csv',
    lines: ['"Café, 5 €"||', 'EVENTS||timeout:30', '', 'STATE|a.png| "a.png"||a note', 'END'],
    first: [{ file: 'a.png', events: { 'timeout:30': ['a.png'] } }],
    read({ states }) {
      for (const { cells } of states) {
        const order = cells.map(({ heading }) => HEADINGS.indexOf(heading.text)).filter((at) => at > 2);
        expect(order, 'the smaller region is further left').toEqual(order.toSorted().reverse());
      }
      const eventOf = ({ heading, then, effects }) => [
        heading.text,
        [then.content.file, ...effects.map(({ key }) => key)],
      ];
      return states.map(({ content, cells }) => ({
        file: content.file,
        events: Object.fromEntries(cells.map(eventOf)),
      }));
    },
    edits: [
      onSheet((sheet, _, states, __, name) => {
        const file = pick(NAMES, name);
        if (states.some((one) => one.file === file)) return;
        states.push({
          file,
          events: { [file.endsWith('mp4') ? 'videoend' : 'timeout:30']: [states[0].file] },
        });
        addStates(sheet, [file]);
      }),
      ...Array(3).fill(
        onSheet((sheet, state, states, { events }, which, target) => {
          const [heading, counter] = [pick(HEADINGS, which), pick(['', 'Käse, "alt"'], target >> 3)];
          setEvent(sheet, state, events[heading] ? heading : null, heading, {
            target: pick(sheet.table.states, target).name,
            counter,
          });
          events[heading] = [pick(states, target).file, counter].filter(Boolean);
        }),
      ),
      onSheet((sheet, state, _, { events }, which, other) => {
        const [from, to] = [pick(Object.keys(events).sort(), which), pick(HEADINGS, other)];
        if (!from || events[to]) return;
        events[to] = events[from];
        delete events[from];
        setEvent(sheet, state, from, to, {});
      }),
      onSheet((sheet, state, states, gone) => {
        if (states.length < 2) return;
        states.splice(states.indexOf(gone), 1);
        for (const one of states)
          one.events = Object.fromEntries(Object.entries(one.events).filter(([, [to]]) => to !== gone.file));
        removeState(sheet, state);
      }),
      onSheet((sheet, state, states, first) => [
        states.unshift(...states.splice(states.indexOf(first), 1)),
        makeFirst(sheet, state),
      ]),
    ],
  }));

function periodOf(days, from, to) {
  const weekdays = [0, 1, 2, 3, 4, 5, 6].filter((day) => ((days % 127) + 1) & (1 << day));
  const start = 30 * (from % 48);
  const dates = [
    [
      { year: null, month: 1 + (days % 12), day: 28 },
      { year: null, month: 1 + (to % 12), day: 28 },
    ],
  ];
  return from % 5
    ? { dates: [], weekdays, spans: [[start, start + 30 * (1 + (to % 47))]] }
    : { dates, weekdays: [], spans: [] };
}

it('any edits of opening hours read back as meant, and undo to the same bytes', () =>
  anyEdits({
    file: 'autoschedule.txt',
    lines: [NOTE, 'Saturday  9 am - 5 pm  a.png'],
    first: [{ period: { dates: [], weekdays: [6], spans: [[540, 1020]] }, file: 'a.png' }],
    read: ({ entries }) =>
      entries
        .slice(1)
        .map(({ period, file }) => ({ period: { ...period, weekdays: period.weekdays.toSorted() }, file })),
    edits: [
      ({ hours }, model, ...numbers) => {
        model.push({ period: periodOf(...numbers), file: pick(NAMES, numbers[0]) });
        return addHours(hours, model.at(-1).period, model.at(-1).file);
      },
      ({ hours }, model, ...numbers) => {
        const line = pick(hours.lines, numbers[1]);
        return setHours(hours, line, (pick(model, numbers[1]).period = periodOf(...numbers)), line.name);
      },
      ({ hours }, model, at) =>
        model.length > 1 && model.splice(at % model.length, 1) && removeHours(hours, pick(hours.lines, at)),
    ],
  }));
