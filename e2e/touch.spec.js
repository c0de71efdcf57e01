import { ALONE, expect, patiently, played, problemsIn, test } from './fixtures.js';
import { PILLARED } from './layouts.js';
import { layoutOf, nameOf } from './rig/colours.js';
import { touchPanel } from './rig/fingers.js';
import { clip, flat, quarters, still, text } from './rig/media.js';
import { vitrine } from './rig/player.js';
import { interruptions, order, showings, shows } from './rig/showings.js';
import { until } from './rig/wait.js';

const colourAt = (screen, x, y) => patiently.poll(() => nameOf(screen.grab().at(x, y)), { intervals: [20] });
const counted = (player) => player.output.match(/(?<=counter )\w+/g) ?? [];
const hasCounted = (player, keys) => patiently.poll(() => counted(player), { intervals: [20] }).toEqual(keys);

const quarteredCard = (...moreRows) => ({
  'art.png': quarters('800x600'),
  'autoplay.csv': text(
    'EVENTS,,elo:0:0:512:384,elo:512:0:512:384,elo:0:384:512:384,eloc:768:576:100,timeout:0.5',
    'STATE,art.png,:counter(red),:counter(green),:counter(blue),:counter(white)',
    ...moreRows,
  ),
});

for (const rotation of [0, 90]) {
  test(`regions stay on 4:3 artwork on a wide screen turned by ${rotation} degrees`, async ({
    play,
    screen,
  }) => {
    const player = play(quarteredCard(), { args: ['--set', `display.rotate=${rotation}`] });
    await colourAt(screen, 644, 356).toBe(rotation ? 'red' : 'green');
    // On the bars, outside the circle, with the other mouse button, and then just inside three edges and the circle.
    const [left, circle] = rotation ? [370, [505, 540]] : [160, [880, 540]];
    screen.click(left - 3, 100);
    screen.click(rotation ? 636 : 644, 364);
    screen.click(644, 356, '3');
    const points = [[left + 3, 3], [644, 356], rotation ? [644, 364] : [636, 364], circle];
    for (const point of points) screen.click(...point);
    await hasCounted(
      player,
      rotation ? ['blue', 'red', 'green', 'white'] : ['red', 'green', 'blue', 'white'],
    );
  });
}

test('a finger fires once as it lands; holding, dragging, a second finger and a pinch do nothing', async ({
  play,
  screen,
}) => {
  const panel = await touchPanel();
  // A parallel table ticks twice a second, which tells when a gesture has had its time.
  const player = play(quarteredCard('NEXT', 'STATE,tick:udpSend(tick),,,,,tick'), { args: panel.args });
  const ticks = () => player.output.match(/udp: tick/g).length;
  await colourAt(screen, 300, 100).toBe('red');

  await panel.press([300, 100]);
  await hasCounted(player, ['red']);
  const pressedAt = ticks();
  await until('a long press', () => ticks() > pressedAt + 3);
  await panel.move([700, 100]);
  await panel.press([700, 100], [600, 400]);
  for (const step of [1, 2, 3, 4])
    await panel.move([700 + 60 * step, 100], [600 - 60 * step, 400 + 60 * step]);
  await panel.lift();
  for (let tap = 0; tap < 2; tap++) await panel.press([300, 500]).then(panel.lift);
  await hasCounted(player, ['red', 'blue', 'blue']);
  const liftedAt = ticks();
  await until('any gesture to be over', () => ticks() > liftedAt + 1);
  expect(counted(player)).toHaveLength(3);
  expect(layoutOf(screen.grab())).toEqual(PILLARED);
});

test('rollovers and the cursor are drawn at their own size on the canvas, for active regions only', async ({
  play,
  screen,
}) => {
  // The 640x360 canvas is doubled on the screen.
  play({
    'menu.png': flat('0x2828c8'),
    'page.png': flat('0xdcdcdc'),
    'on.png': flat('0x28c828', '100x60'),
    'off.png': flat('0xc82828', '100x60'),
    'cursor.bmp': flat('0xffa000', '32x32'),
    'autoplay.csv': text(
      'TOUCHGRID,1280x720',
      'EVENTS,,relor:100:280:200:120:1:on.png:off.png:-1:-1,reloc:1000:600:50:1:on.png:off.png:600:320,elo:0:0:1280:720',
      'STATE,menu.png,page.png,page.png',
      'STATE,page.png,,,menu.png',
    ),
  });
  const layout = () => patiently.poll(() => layoutOf(screen.grab()), { intervals: [20] });
  const atRest = { across: 'blue@0 red@100 blue@300 red@500 blue@700', down: 'blue@0 red@260 blue@380' };
  await layout().toEqual(atRest);
  // No mouse has moved yet, so no cursor is drawn around the middle, where the pointer rests.
  await colourAt(screen, 620, 340).toBe('red');
  await screen.point(200, 390, () =>
    layout().toMatchObject({ across: 'blue@0 green@100 blue@300 red@500 blue@700' }),
  );
  await screen.point(1000, 600, () =>
    layout().toMatchObject({ across: 'blue@0 red@100 blue@300 green@500 blue@700' }),
  );
  for (const [x, colour] of [
    [970, 'amber'],
    [1030, 'amber'],
    [966, 'blue'],
    [1034, 'blue'],
  ])
    await colourAt(screen, x, 600).toBe(colour);

  // One region alone has no cursor.
  screen.click(1000, 600);
  await layout().toEqual({ across: 'white@0', down: 'white@0' });
  await colourAt(screen, 1000, 600).toBe('white');
  screen.click(1200, 50);
  await layout().toEqual(atRest);
});

test(
  'every video of a menu of 60 starts on its first frame, with no black and nothing of the others showing',
  ALONE,
  async ({ play, screen, folder }) => {
    const names = Array.from({ length: 60 }, (_, index) => `${index}.mp4`);
    const idOf = (index) => 1 + (index % 7);
    const files = Object.fromEntries(
      names.map((name, index) => [name, clip(idOf(index), { size: '640x360', rate: 5, frames: 20 })]),
    );
    const rows = [
      'TOUCHGRID,60x1',
      `EVENTS,,elo:0:0:60:1,${names.map((_, index) => `elo:${index}:0:1:1`)}`,
      `STATE,menu.png,,${names}`,
      ...names.map((name) => `STATE,${name},menu.png`),
    ];
    const sights = await screen.watch();
    const player = play({ ...files, 'menu.png': still(20), 'autoplay.csv': text(...rows) });
    await shows(sights, 20);
    expect(vitrine(['prepare', `${folder}/card`, '--data-dir', `${folder}/data`]).status).toBe(0);

    const chosen = [0, 59, 7, 31, 3, 0];
    for (const index of chosen) {
      screen.click(Math.round(((index + 0.5) * 1280) / 60), 700);
      await shows(sights, idOf(index));
      // Past what was loaded while it waited.
      if (index === 3) await until('its later frames', () => sights.at(-1).frame >= 17);
      screen.click(5, 700);
      await shows(sights, 20);
    }
    expect(order(sights)).toEqual([20, ...chosen.flatMap((index) => [idOf(index), 20])]);
    expect(showings(sights).map(({ frames }) => frames[0].frame)).toEqual(Array(13).fill(0));
    expect(played(player)).toEqual(['menu.png', ...chosen.flatMap((index) => [names[index], 'menu.png'])]);
    expect([...interruptions(sights), ...problemsIn(player)]).toEqual([]);
    // Waiting videos lie in the middle of the screen, where the menu is the same from row to row.
    const strongestSpeck = () => {
      const { at } = screen.grab();
      const differences = [630, 634, 638, 642].flatMap((x) =>
        [358, 359, 360, 361].map((y) => at(x, y)[1] - at(x, 300)[1]),
      );
      return Math.max(...differences.map(Math.abs));
    };
    await patiently.poll(strongestSpeck).toBeLessThanOrEqual(3);
  },
);
