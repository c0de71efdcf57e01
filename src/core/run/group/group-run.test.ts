import { describe, expect, it } from 'vitest';
import { compareScreens } from '../../check/compare-screens';
import { isClip } from '../../media-kinds';
import { BROKEN, memoryCard, sound, STILL, video } from '../../testing/memory-card';
import { startCard } from '../../testing/running-card';
import { simulatedGroup } from '../../testing/simulated-group';
import { simulate } from '../simulate';

const AHEAD_MS = 90;
const MEDIA = {
  'a.mp4': video(2),
  'b.mp4': video(3.5),
  'c.mp4': video(1.2),
  'd.png': STILL,
  'e.png': STILL,
  'm/1.mp3': sound(7),
  'm/2.mp3': sound(5),
};

function hall(options) {
  const group = simulatedGroup(options);
  const screens = () => group.players().filter(({ run }) => run);
  const wait = async (ms) => {
    const until = group.time.now + ms;
    do for (const { run } of screens()) if (run.lookingUp) await run.settled();
    while (group.time.stepTowards(until));
  };
  async function join(files, { screen = 0, ...more } = {}) {
    const player = group.join({ screen, ...more });
    const { member } = player;
    const seat = {
      member,
      screen,
      isFirst: true,
      aheadMs: AHEAD_MS,
      startsInMs: 800,
      measured() {},
      differs: () => (player.differs = true),
    };
    const wallTime = () => player.clock.wallTime() + member.wallAheadMs;
    const whenWallLeaves = (from, to, action) => {
      const look = () =>
        wallTime() < from || wallTime() >= to ? action() : (cancel = player.clock.after(500, look));
      let cancel = player.clock.after(0, look);
      return () => cancel();
    };
    const nextSeed = () => Math.floor(group.random() * 2 ** 31);
    const { run, plans, fileOf, logged, lights, last } = await startCard(files, {
      seat,
      nextSeed,
      clock: { ...player.clock, wallTime, whenWallLeaves },
    });
    /** For each layer: its file, and when that began or where it stands. */
    const showing = () =>
      Object.fromEntries(
        [...new Map(plans().map(({ layer, items }) => [layer, items[0]]))].flatMap(([layer, item]) =>
          item?.media ? [[layer, `${fileOf(item)} ${Math.round(item.zeroAt ?? item.fromMs ?? 0)}`]] : [],
        ),
      );
    const leave = player.leave;
    return Object.assign(player, {
      run,
      plans,
      fileOf,
      logged,
      lights,
      last,
      showing,
      leave: () => (run.stop(), leave()),
    });
  }
  /** They are worked out ahead, each by its own clock, so they have that long to agree. */
  async function expectInStep(nameOf = (text) => text) {
    const all = () => screens().map((one) => nameOf(JSON.stringify(one.showing())));
    for (let waited = 0; waited < 600 && new Set(all()).size > 1; waited += 10) await wait(10);
    expect(all()).toEqual(all().fill(all()[0]));
    expect(all()[0]).not.toBe('{}');
  }
  return { ...group, group, join, wait, expectInStep };
}

const CARDS = {
  'a bare folder': MEDIA,
  'a shuffle with music, pauses and a playlist that is called twice': {
    ...MEDIA,
    'autoplay.bsp': [
      'music m/',
      'more.bsp',
      'pause 0.5',
      'transition fade',
      'more.bsp',
      'shuffle',
      'a.mp4',
      'b.mp4 for 5',
      'c.mp4',
      'd.png',
      'e.png',
    ],
    'more.bsp': ['slideinterval 1', 'c.mp4', 'e.png'],
  },
  zones: {
    ...MEDIA,
    'autoplay.bsp': [
      'shuffle',
      'DefineZone Video 0,0,9,9',
      'a.mp4',
      'b.mp4',
      'c.mp4',
      'DefineZone Images 9,9,9,9',
      'd.png',
      'e.png',
    ],
  },
  'a table with every kind of cell': {
    ...MEDIA,
    'a.de.mp4': video(2),
    'list.bsp': ['shuffle', 'c.mp4', 'd.png', 'e.png'],
    'autoplay.csv': [
      'LANGUAGES,en,de',
      'EVENTS,,button:0,button:1,button:2,videoend,audioend,idle:9',
      'STATE,a.mp4,random(b.mp4;c.mp4;list.bsp),pause,:language(next)',
      'STATE,b.mp4,wait:gpiosOn(1),back,pause,random(b.mp4;c.mp4;list.bsp)',
      'STATE,c.mp4:gpios(2),d.png,back,,,,a.mp4',
      'STATE,wait,d.png,,,a.mp4',
      'STATE,list.bsp,d.png,back,,,,a.mp4',
      'STATE,d.png,a.mp4,back,:counter(Stayed),,,a.mp4',
      'NEXT',
      'STATE,m/1.mp3,m/2.mp3',
      'STATE,m/2.mp3,,,,,m/1.mp3',
    ],
  },
  'a schedule, by the leader’s clock': {
    ...MEDIA,
    'autoschedule.txt': [
      'daily 0:00-0:30 a.mp4',
      ...Array.from({ length: 23 }, (_, hour) => `daily ${hour + 1}:00-${hour + 1}:30 a.mp4`),
      'otherwise b.mp4',
    ],
  },
};

describe.each(Object.entries(CARDS))('%s', (_, files) => {
  it.each([1, 2, 3])(
    'stays in step through loss, presses, late starts and lost leaders, from seed %i',
    async (seed) => {
      const { group, join, wait, expectInStep, random } = hall({ seed, loss: 0.1, jitterMs: 20 });
      for (let at = 0; at < 3; at++) await join(files);
      await wait(7000);
      for (let round = 0; round < 40; round++) {
        await expectInStep();
        const [dice, players] = [random(), group.players()];
        if (dice < 0.2) {
          (dice < 0.1 ? group.leaders()[0] : players[0]).leave();
          await wait(3000);
          await expectInStep();
          await join(files);
          await wait(2500);
        } else players[round % 3].run.input({ type: 'button', button: Math.floor(random() * 3) });
        await wait(400 + random() * 6000);
      }
      await wait(1000);
      expect(new Set(group.players().map(({ lights }) => String(lights.at(-1) ?? ''))).size).toBe(1);
    },
  );
});

it('loops are joined on every player, and a lost leader changes no plan', async () => {
  const { group, join, wait } = hall({ loss: 0.1, jitterMs: 20 });
  const files = { ...MEDIA, 'autoplay.bsp': ['shuffle', 'a.mp4', 'b.mp4', 'c.mp4'] };
  for (let at = 0; at < 3; at++) await join(files);
  await wait(10_000);
  const marks = new Map(group.players().map((player) => [player, player.plans().length]));
  await wait(60_000);
  group.leaders()[0].leave();
  await wait(60_000);
  for (const player of group.players()) {
    const plans = player.plans().slice(marks.get(player));
    const unforeseen = plans.slice(1).filter(({ items: [item] }, at) => {
      const [on, next] = plans[at].items;
      return item.id !== on.id && !(item.id === next?.id && next.follows);
    });
    expect([plans.length > 50, unforeseen]).toEqual([true, []]);
  }
});

it('with the same card only the leader counts and sends, and each player switches its own lights', async () => {
  const { group, join, wait } = hall();
  const files = {
    ...MEDIA,
    'autoplay.csv': [
      'EVENTS,,elo:0:0:1024:768,timeout:1',
      'STATE,d.png,e.png:counter(Touched):gpiosOn(3)',
      'STATE,e.png:udpSend(go),,d.png:counter(Left)',
    ],
  };
  const [leader, follower] = [await join(files, { role: 'leader' }), await join(files)];
  await wait(8000);
  for (let tap = 0; tap < 2; tap++) follower.run.input({ type: 'touch', scene: 1, x: 5, y: 5 });
  await wait(3000);
  const deeds = group.players().map(({ logged }) => logged.map(({ type, key }) => key ?? type));
  expect(deeds).toEqual([['Touched', 'lights', 'send', 'Left'], ['lights']]);
  expect(leader.lights).toEqual(follower.lights);
});

it.each([
  ['is damaged', { ...MEDIA, 'b.mp4': BROKEN }, undefined],
  ['is missing', { ...MEDIA, 'b.mp4': undefined }, true],
])('a member whose file %s holds nobody back, and plays the others in step', async (_, own, differs) => {
  const { join, wait } = hall();
  const list = { 'autoplay.bsp': ['a.mp4', 'b.mp4', 'c.mp4'] };
  const leader = await join({ ...MEDIA, ...list }, { role: 'leader' });
  const other = await join({
    ...Object.fromEntries(Object.entries(own).filter(([, media]) => media)),
    ...list,
  });
  await wait(40_000);
  const startsOf = (player) => [
    ...new Set(
      player.plans().map(({ items: [item] }) => `${player.fileOf(item)} ${Math.round(item.zeroAt)}`),
    ),
  ];
  const wanted = startsOf(leader).slice(3);
  expect(
    wanted
      .slice(0, 6)
      .map((one) => one[0])
      .join(''),
  ).toBe('abcabc');
  expect(startsOf(other)).toEqual(expect.arrayContaining(wanted.filter((one) => !one.startsWith('b'))));
  expect(other.differs).toBe(differs);
});

it('a broadcast that every player hears moves them once, and a second one again', async () => {
  const { group, join, wait } = hall({ jitterMs: 20 });
  for (let at = 0; at < 3; at++)
    await join({ ...MEDIA, 'autoplay.csv': ['EVENTS,,udp:next', 'STATE,d.png,:counter(Heard)'] });
  for (const ms of [8000, 300]) {
    await wait(ms);
    for (const { run } of group.players()) run.input({ type: 'udp', text: 'next' });
  }
  await wait(1000);
  expect(group.players().flatMap(({ logged }) => logged.map(({ value }) => value))).toEqual([1, 2]);
});

it('a clip that has looped for a year beside the leader’s still is not gone through again', async () => {
  const { join, wait } = hall();
  const leader = await join({ ...MEDIA, 'autoplay.csv': ['EVENTS,,button:0', 'STATE,d.png'] }, { screen: 1 });
  await wait(3000);
  const { show } = leader.member;
  leader.run.stop();
  leader.member.setShow({
    ...show,
    marks: show.marks.map((mark) => ({ ...mark, since: mark.since && mark.since - 365 * 864e5 })),
  });
  const other = await join({ ...MEDIA, 'autoplay.csv': ['EVENTS,,button:0', 'STATE,a.mp4'] }, { screen: 2 });
  await wait(20_000);
  expect([
    other.plans().length < 30,
    other.member.now() - other.plans().at(-1).items[0].zeroAt < 2000,
  ]).toEqual([true, true]);
});

describe('the screens of one card', () => {
  const first = { 'a1.mp4': video(2), 'a2.mp4': video(3), 'a3.png': STILL };
  const second = { 'b1.mp4': video(2), 'b2.mp4': video(1), 'b3.mp4': video(9) };

  it('move with the first, whose player takes the lead, and are joined only where the lengths fit', async () => {
    const { group, join, wait, expectInStep } = hall({ loss: 0.1, jitterMs: 20 });
    const other = await join(
      { ...second, 'autoplay.bsp': ['b1.mp4', 'print second', 'b2.mp4', 'b3.mp4'] },
      { screen: 2 },
    );
    await wait(5000);
    const leader = await join({ ...first, 'autoplay.bsp': ['shuffle'] }, { screen: 1 });
    await wait(6000);
    const [from, printed] = [other.plans().length, other.logged.length];
    for (let look = 0; look < 60; look++) {
      await expectInStep((text) => text.replace(/[ab](\d)\.\w+/, '$1'));
      await wait(1000);
    }
    expect([group.leaders(), other.differs]).toEqual([[leader], undefined]);
    const plans = other
      .plans()
      .slice(from)
      .filter(({ items }) => items.length > 1);
    expect(
      new Set(
        plans
          .filter(({ items }) => items[1].follows && isClip(items[0]))
          .map(({ items }) => other.fileOf(items[0])),
      ),
    ).toEqual(new Set(['b1.mp4']));
    const seconds = new Set(
      plans.filter(({ items }) => other.fileOf(items[0]) === 'b2.mp4').map(({ items }) => items[0].id),
    );
    expect(Math.abs(other.logged.length - printed - seconds.size)).toBeLessThan(2);

    const unforeseen = other
      .plans()
      .slice(from + 1)
      .filter(({ items: [item] }, at) => !other.plans()[from + at].items.some(({ id }) => id === item.id));
    expect(unforeseen).toEqual([]);

    leader.leave();
    await wait(20_000);
    expect(other.member.now() - other.plans().at(-1).items[0].zeroAt).toBeLessThan(9000);
  });

  it('each have their own touches, which move them all to that row', async () => {
    const { join, wait, expectInStep } = hall();
    const one = await join(
      {
        ...first,
        'autoplay.csv': [
          'EVENTS,,videoend,button:0',
          'STATE,a3.png,,a1.mp4',
          'STATE,a1.mp4,a3.png',
          'STATE,a2.mp4,a3.png',
        ],
      },
      { screen: 1 },
    );
    const two = await join(
      {
        ...second,
        'b0.png': STILL,
        'autoplay.csv': [
          'EVENTS,,elo:0:0:99:99',
          'STATE,b0.png,b2.mp4:counter(Own)',
          'STATE,b1.mp4',
          'STATE,b2.mp4',
        ],
      },
      { screen: 2 },
    );
    const files = async (ms) => {
      await wait(ms);
      await expectInStep((text) => text.replace(/\w+\.\w+/, ''));
      return [one, two].map((player) => player.showing()[0].split(' ')[0]);
    };
    expect(await files(8000)).toEqual(['a3.png', 'b0.png']);
    two.run.input({ type: 'touch', x: 5, y: 5 });
    expect([await files(2500), await files(1000)]).toEqual([
      ['a2.mp4', 'b2.mp4'],
      ['a3.png', 'b0.png'],
    ]);
    two.run.input({ type: 'button', button: 0 });
    expect([await files(500), two.logged.map(({ key }) => key)]).toEqual([['a1.mp4', 'b1.mp4'], ['Own']]);
  });

  const cards = async () => [
    { ...(await memoryCard(first)), screen: 1, folder: 'screen1' },
    { ...(await memoryCard({ ...second, 'b4.png': STILL })), screen: 2, folder: 'screen2' },
  ];

  it.each([
    [true, '0 1 a1, 0 2 b1, 2 1 a2, 2 2 b2, 5 1 a3, 5 2 b3, 8 1 a1, 8 2 b1'],
    [false, '0 1 a1, 0 2 b1, 2 1 a2, 2 2 b2, 3 2 b3, 5 1 a3, 8 1 a1'],
  ])('are simulated, with sync.together %s', async (together, story) => {
    const events = [];
    for await (const { t, screen, file } of simulate(await cards(), {
      at: 0,
      seed: 1,
      forMs: 9000,
      inputs: [],
      defaultCanvas: 'screen',
      together,
    }))
      events.push(`${t / 1000} ${screen} ${file.slice(0, 2)}`);
    expect(events.sort().join(', ')).toBe(story);
  });

  it('are compared by check', async () => {
    expect((await compareScreens(await cards())).map(({ file, message }) => `${file}: ${message}`)).toEqual([
      'screen2: it has 4 items and screen1 has 3, so its last ones never play. Give every screen as many.',
      'screen2/b2.mp4: "b2.mp4" lasts 1 s, and "a2.mp4" in screen1 3 s, so it holds its last frame. Export them at one length.',
    ]);
  });
});
