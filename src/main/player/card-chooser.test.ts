import { copyFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { still, text, writeCard } from '../../../e2e/rig/media.js';
import { eventually } from '../devices/testing/bench';
import { play } from '../testing/real-player';
import { scratch } from '../testing/scratch';

const picture = (id) => still(id, { size: '320x180' });
const goodCard = (id = 1) => ({ 'autoplay.bsp': text('a.png'), 'a.png': picture(id) });

async function withSlots(settings, { dataDir = scratch(), watched = scratch() } = {}) {
  const player = await play(null, { dataDir, settings: { 'drives.watch': watched, ...settings } });
  const starts = () => player.said(/^Playing/).map(({ text }) => text.split('"')[1]);
  return {
    ...{ ...player, watched, starts },
    insert: (name, files) => renameSync(writeCard(join(scratch(), name), files), join(watched, name)),
    /** Waits for one more start than there has been. */
    async startAfter(action) {
      const count = starts().length;
      await action();
      return eventually(() => (expect(starts().length).toBeGreaterThan(count), starts().at(-1)));
    },
  };
}

it('stays with the newest stick through settings, a reboot and a restart of the player', async () => {
  const { insert, startAfter, settings, player, close, dataDir, watched } = await withSlots();
  await startAfter(() => insert('A', goodCard(1)));
  await startAfter(() => insert('B', goodCard(2)));
  expect([
    await startAfter(() => settings.change('touch.ignoreFlip', true)),
    await startAfter(() => settings.change('drives.keep', true)),
    await startAfter(() => player.reboot()),
    await startAfter(() => settings.change('drives.keep', false)),
    await startAfter(() => player.reboot()),
  ]).toEqual(['B', 'the copy of B', 'the copy of B', 'B', 'B']);
  await close();
  expect((await withSlots({}, { dataDir, watched })).starts()).toEqual(['B']);
});

it.each([
  ['a playlist', { 'autoplay.bsp': text('backgroundscreencolor 0:0:0', 'gone.mpg', 'lost.png') }],
  ['a playlist of empty files', { 'autoplay.bsp': text('lighton 1', 'a.mpg'), 'a.mpg': Buffer.alloc(0) }],
  [
    'a table with a cursor',
    {
      'autoplay.csv': text('EVENTS,,elo:0:0:9:9', 'STATE,gone.png:gpios(1),gone.png'),
      'cursor.bmp': picture(2),
    },
  ],
  [
    'a schedule',
    { 'autoschedule.txt': text('*/*/*-*-00:00', 'a.bsp'), 'a.bsp': text('print hello', 'gone.png') },
  ],
])('%s whose media are all missing neither plays nor is kept', async (_, files) => {
  const { insert, startAfter, starts, said } = await withSlots({ 'drives.keep': true });
  await startAfter(() => insert('good', goodCard()));
  insert('bad', files);
  await eventually(() => expect(said(/"bad" has nothing to play/)).toHaveLength(1));
  expect([starts(), said(/^Copying/).length]).toEqual([['the copy of good'], 1]);
});

it('plays a card that names no media and only drives lights', async () => {
  const { devices } = await play({ 'autoplay.bsp': text('lighton 1', 'stop') });
  await eventually(() => expect(devices.control.lights).toEqual([1]));
});

it('follows files in a subfolder: one that comes late, is replaced, or is an edited playlist', async () => {
  const { card, screen, printed, said } = await play({
    'autoplay.bsp': text('in/more.bsp', 'In/LATE.png', 'stop'),
    'in/more.bsp': text('print one'),
  });
  const shownId = () =>
    eventually(() => (expect(screen.file).toBe('in/late.png'), screen.stage.state.items[0].media.id));
  copyFileSync(picture(2), join(card, 'in/late.png'));
  const first = await shownId();
  copyFileSync(still(3, { size: '640x360' }), join(card, 'in/late.png'));
  await eventually(async () => expect(await shownId()).not.toBe(first));
  writeFileSync(join(card, 'in/more.bsp'), 'print two');
  await eventually(() => expect(printed()).toContain('two'));
  expect(said(/^Playing/).length).toBeLessThanOrEqual(4);
});

it('starts again for a file in a subfolder that is replaced just as the card starts', async () => {
  const { card, recent, said } = await play({
    'autoplay.bsp': text('a.png', 'in/late.png'),
    'in/notes.txt': text('x'),
  });
  const [late, next] = [join(card, 'in/late.png'), still(3, { size: '640x360' })];
  vi.spyOn(recent, 'onEvent').mockImplementation(({ text = '' }) => {
    if (text.startsWith('Playing') && said(/^Playing/).length === 1) copyFileSync(next, late);
  });
  copyFileSync(picture(2), late);
  await eventually(() => expect(said(/^Playing/)).toHaveLength(3));
});

it('shows a picture anew that a script has written over', async () => {
  const script = text(
    'i = CreateObject("roImagePlayer") : p = CreateObject("roMessagePort")',
    'c = CreateObject("roGpioControlPort") : c.SetPort(p)',
    'i.DisplayFile("a.png") : print "first" : wait(0, p)',
    'CopyFile("b.png", "a.png") : i.DisplayFile("a.png") : wait(0, p)',
  );
  const { screen, devices, printed } = await play({
    'autorun.brs': script,
    'b.png': still(2, { size: '640x360' }),
  });
  const isShownAt = (width) =>
    eventually(() => expect(screen.stage.state.items[0].media.size.width).toBe(width));
  await isShownAt(320);
  await eventually(() => expect(printed()).toEqual(['first']));
  devices.control.press(0);
  await isShownAt(640);
});

it.each([
  [
    'the error, not a warning before it',
    { 'autoplay.bsp': text('transition 25', 'gone.png') },
    /there is no file "gone.png"/,
  ],
  [
    'what is wrong with a file at the top',
    { 'talk.pptx': text('x'), 'in/b.txt': text('x') },
    /talk.pptx.*as (a )?PDF/,
  ],
  ['no subfolder where there is none', { 'notes.bin': text('x') }, /top folder of the card\.$/],
  [
    'the folders that it leaves alone',
    { 'in/a.png': picture(1), 'out/a.png': picture(1) },
    /"in", "out" may be private/,
  ],
])('the idle screen names %s', async (_, files, reason) => {
  const { insert, player } = await withSlots();
  insert('stick', files);
  await eventually(() => expect(player.idleNotice.lines[0]).toMatch(reason));
});

it('stops offering Ctrl+Q on the idle screen when a PIN is set', async () => {
  const { screen, settings } = await withSlots();
  const footnote = () => screen.stage.state.restoring.find(({ type }) => type === 'notice').notice.footnote;
  expect(footnote()).toContain('Ctrl+Q');
  await settings.change('operator.pin', 'stored');
  expect(footnote()).toBe('');
});

it('ties each problem to its stick, until that has gone or been mended', async () => {
  const { insert, watched, recent, startAfter } = await withSlots();
  const rows = (...patterns) =>
    eventually(() =>
      expect(recent.problems.map(([, text]) => text)).toEqual(
        patterns.map((one) => expect.stringMatching(one)),
      ),
    );
  await startAfter(() => insert('A', { ...goodCard(), 'autoplay.bsp': text('a.png', 'gone.png') }));
  insert('B', { 'autoplay.bsp': text('lost.png') });
  await rows(/^On "B", .*lost.png/, /^On "A", .*gone.png/);
  rmSync(join(watched, 'B'), { recursive: true });
  await rows(/^On "A"/);
  writeFileSync(join(watched, 'A/autoplay.bsp'), 'a.png');
  await rows();
});

it.each([
  ['a folder that its playlist names', { 'autoplay.bsp': text('in/'), 'in/a.png': picture(1) }, 'in/b.png'],
  ['a dragged folder', { 'Show/a.png': picture(1) }, 'Show/b.png'],
  [
    "a dragged folder's own folder",
    { 'Show/autoplay.bsp': text('in/'), 'Show/in/a.png': picture(1) },
    'Show/in/b.png',
  ],
  ["a camera's folder", { 'DCIM/100/a.png': picture(1) }, 'DCIM/100/b.png'],
])('takes in a file that is added to %s', async (_, files, added) => {
  const { insert, startAfter, watched, screen } = await withSlots();
  await startAfter(() => insert('stick', files));
  await startAfter(() => writeCard(join(watched, 'stick'), { [added]: picture(2) }));
  expect(screen.playing.card.show.uses.size).toBe(2);
});
