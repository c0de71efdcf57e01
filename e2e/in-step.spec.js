import { join } from 'node:path';
import { expect, patiently, played, problemsIn, SLOW, test as base, SLOW_ALONE } from './fixtures.js';
import { nameOf } from './rig/colours.js';
import { differences, startGroup } from './rig/group.js';
import { startLan } from './rig/lan.js';
import { clip, quarters, still, text } from './rig/media.js';
import { CHORD, operatorOf, READABLE } from './rig/operator.js';
import { set, vitrine } from './rig/player.js';
import { interruptions, showings, shows } from './rig/showings.js';
import { freeUdpPort } from './rig/udp.js';
import { now, until } from './rig/wait.js';

const SMALL = { size: '320x180', backdrop: 'smptebars' };
const film = (id, frames) => clip(id, { ...SMALL, rate: 25, frames, extra: '-g 25' });

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  async start({}, use, testInfo) {
    const [groups, lans] = [[], []];
    await use(async (count, { onLan, ...options } = {}) => {
      const lan = onLan ? lans[lans.push(await startLan(count)) - 1] : undefined;
      return Object.assign(groups[groups.push(await startGroup(count, { lan, ...options })) - 1], { lan });
    });
    for (const part of [...groups, ...lans]) await part.close();
    const output = groups
      .flat()
      .flatMap(({ players }) => players.map((player) => player.output))
      .join('\n');
    if (testInfo.status !== testInfo.expectedStatus) console.log(output);
    expect(output).not.toContain('Internal error');
  },
});

/** Resolves once the screens have been within a frame of each other for nine tenths of two seconds. */
function comeInStep(places, lengths, options) {
  const from = now();
  const share = () => {
    const frames = differences(
      places.map(({ sights }) => sights),
      Math.max(from, now() - 2000),
      now(),
      lengths,
      options,
    );
    return now() < from + 2000 ? 0 : frames.filter((one) => one <= 1).length / frames.length;
  };
  return patiently.poll(share, { intervals: [250] }).toBeGreaterThan(0.9);
}

test(
  'a late player comes in step, loops stay whole, and the leader’s end shows on no screen',
  SLOW_ALONE,
  async ({ start }) => {
    const group = await start(2, { hasSound: true, lookEveryMs: 1 });
    const files = {
      'a.mp4': film(1, 50),
      'b.mpg': clip(2, { ...SMALL, rate: 25, frames: 25, codec: 'mpeg2' }),
    };
    const [first, late] = group;
    first.play(files);
    await shows(first.sights, 2);
    late.play(files);
    await comeInStep(group, { 1: 50, 2: 25 });
    // Its clock is an hour ahead, which shows that each has its own.
    expect(first.player.output.slice(0, 2)).not.toBe(late.player.output.slice(0, 2));
    expect(group.leaders()).toEqual([first]);

    const seen = showings(late.sights).length;
    await first.player.kill();
    await late.player.says(/this player leads/);
    await until('three more clips', () => showings(late.sights).length > seen + 3);
    const ends = showings(late.sights)
      .slice(seen, -1)
      .map(({ clip, frames }) => [clip, frames[0].frame, frames.at(-1).frame]);
    expect(ends).toEqual(ends.map((_, at) => ((ends[0][0] + at) % 2 ? [1, 0, 49] : [2, 0, 24])));
    expect([interruptions(late.sights), problemsIn(late.player)]).toEqual([[], []]);
  },
);

test(
  'across a rough network a touch or button on any player moves them all, and a split heals',
  SLOW,
  async ({ start }) => {
    test.skip(process.getuid() !== 0, 'Network namespaces need root.');
    const group = await start(2, { onLan: true });
    group.lan.faults = { loss: 0.1, jitterMs: 20 };
    const files = {
      'a.png': still(1, SMALL),
      'b.mp4': film(2, 1500),
      'autoplay.csv': text(
        'EVENTS,,elo:0:0:1024:768,button:0',
        'STATE,a.png,b.mp4:counter(Seen)',
        'STATE,b.mp4,,a.png',
      ),
    };
    const [leader, follower] = group;
    const allShow = (id) => Promise.all(group.map(({ sights }) => shows(sights, id)));
    leader.play(files, { 'sync.role': 'leader', 'sync.key': 'k' });
    await shows(leader.sights, 1);
    follower.play(files, { 'sync.key': 'k' });
    await allShow(1);
    follower.xdotool('mousemove', '320', '180', 'click', '1');
    await allShow(2);
    await comeInStep(group, { 2: 1500 });
    expect(group.map(({ player }) => player.output.includes('counter Seen'))).toEqual([true, false]);

    group.lan.hosts[1].side = 1;
    await until('two leaders', () => group.leaders().length === 2);
    leader.xdotool('key', 'F1');
    await shows(leader.sights, 1);
    group.lan.hosts[1].side = 0;
    await allShow(1);
    await until('one leader', () => group.leaders().length === 1);
    expect(group.flatMap(({ sights }) => interruptions(sights))).toEqual([]);
  },
);

test(
  'each player shows its folder of one card, and a shorter clip holds while a longer one is cut',
  SLOW,
  async ({ start }) => {
    const group = await start(2);
    const files = {
      'screen1/a.mp4': film(1, 50),
      'screen1/b.mp4': film(2, 50),
      'Screen 2/a.mp4': film(3, 25),
      'Screen 2/b.mp4': film(4, 100),
    };
    for (const [at, place] of group.entries()) place.play(files, { 'sync.firstScreen': 2 - at });
    const [second, first] = group;
    await until('the first screen to lead', () => group.leaders()[0] === first);
    const heldAndCut = () => {
      const [held, cut] = [3, 4].map(
        (id) =>
          showings(second.sights)
            .slice(0, -1)
            .findLast(({ clip }) => clip === id)
            ?.frames.at(-1).frame,
      );
      return held === 24 && Math.abs(cut - 49) <= 2;
    };
    await until('a clip held and one cut', heldAndCut);
    const together = () => {
      const frames = differences(
        [first.sights, second.sights],
        now() - 4000,
        now(),
        { 1: 50, 2: 50 },
        { clipOf: (id) => ((id - 1) % 2) + 1 },
      );
      return frames.filter((one) => one <= 1).length / frames.length;
    };
    // For a quarter of the time, one holds.
    await patiently.poll(together).toBeGreaterThan(0.68);
    expect([interruptions(second.sights), problemsIn(second.player)]).toEqual([[], []]);
    const report = JSON.parse(vitrine(['check', first.card, '--json', '--data-dir', first.dataDir]).stdout);
    expect([report.screens.length, report.problems.map(({ file, code }) => `${file} ${code}`)]).toEqual([
      2,
      ['Screen 2/a.mp4 screen-lengths', 'Screen 2/b.mp4 screen-lengths'],
    ]);
    const simulated = vitrine([
      'simulate',
      first.card,
      '--json',
      '--for',
      '3',
      '--data-dir',
      first.dataDir,
    ]).stdout;
    expect(
      simulated
        .trim()
        .split('\n')
        .map(JSON.parse)
        .map(({ t, screen }) => `${t} ${screen}`)
        .sort(),
    ).toEqual(['0 1', '0 2', '2000 1', '2000 2']);
  },
);

test('scripts start a film together with roSyncManager, a late one too', SLOW, async ({ start }) => {
  const group = await start(2);
  const card = (...first) => ({
    'a.mp4': film(1, 100),
    'autorun.brs': text(
      'port = CreateObject("roMessagePort") : v = CreateObject("roVideoPlayer") : v.SetLoopMode(true)',
      'sync = CreateObject("roSyncManager", {Domain: "work"}) : sync.SetPort(port)',
      ...first,
      'for each msg in port',
      'v.PlayFile({Filename: "a.mp4", SyncDomain: msg.GetDomain(), SyncId: msg.GetId(), SyncIsoTimestamp: msg.GetIsoTimestamp()})',
      'next',
    ),
  });
  group[0].play(card('sync.SetMasterMode(true) : sync.Synchronize("one", 500)'), { 'sync.group': '' });
  await until('a second pass', () => showings(group[0].sights).length > 1);
  group[1].play(card(), { 'sync.group': '' });
  await comeInStep(group, { 1: 100 });
  expect(played(group[1].player)).toEqual(['a.mp4']);
});

test('a tile of a wall shows its part of a film and of a still, and takes touches there', async ({
  play,
  screen,
}) => {
  const player = play(
    {
      'a.mp4': quarters('640x360', { extension: 'mp4', seconds: 1, extra: '-pix_fmt yuv420p' }),
      'b.png': quarters('640x360', { filter: 'hflip' }),
      'autoplay.csv': text(
        'EVENTS,,elo:0:384:512:384,elo:0:0:1024:380',
        'STATE,a.mp4,b.png,:counter(Wrong)',
        'STATE,b.png,a.mp4',
      ),
    },
    { args: set({ 'wall.grid': '2x2', 'wall.tile': 3, 'wall.gap': '4x4', 'display.rotate': 180 }) },
  );
  const colours = () =>
    [
      [3, 3],
      [1276, 716],
    ]
      .map((at) => nameOf(screen.grab().at(...at)))
      .join();
  for (const wanted of ['blue,blue', 'white,white', 'blue,blue']) {
    await patiently.poll(colours).toBe(wanted);
    screen.click(600, 300);
  }
  expect([player.output.includes('Wrong'), problemsIn(player)]).toEqual([false, []]);
});

test('a tile that the wall does not have is told of, and the whole picture plays', async ({
  play,
  screen,
}) => {
  const sights = await screen.watch();
  const player = play({ 'a.png': still(1) }, { args: set({ 'wall.grid': '2x2', 'wall.tile': 5 }) });
  await player.says(/wall.tile: A wall of 2x2 has no tile 5/);
  await shows(sights, 1);
});

test(
  'the operator sets the group, sees its members, and has every screen say its name',
  SLOW,
  async ({ play, screen, folder, start }) => {
    const group = await start(1);
    const [other] = group;
    const files = { 'a.mp4': film(1, 250) };
    const doctor = () =>
      JSON.parse(vitrine(['doctor', '--json', '--data-dir', join(folder, 'data')]).stdout).checks.find(
        ({ name }) => name === 'group',
      );
    const player = play(files, { args: [...READABLE, ...set({ 'sync.port': group.port })] });
    await player.says(/play a.mp4/);
    const { page, press, panel } = await operatorOf(folder, screen);
    screen.xdotool('key', CHORD);
    await press('Group', 'B');
    await player.says(/In the group "B", this player leads/);
    expect(doctor()).toMatchObject({ state: 'warning', fix: expect.stringContaining('network.lan') });
    other.play(files, { 'sync.group': 'b' });
    await patiently(panel).toContainText(
      /Leaderthis playerError\d+ ms \w+Members2.*127.0.0.1\)follows, \d+ ms/,
    );
    expect(doctor().found).toBe('"B" has 2 players, and this one leads');
    await press('Identify screens');
    await patiently(page.locator('.pattern-label')).toContainText(/Screen 1.*Leads the group B/);
    await until('the pattern on the other screen', () => other.sights.at(-1).kind === 'other');
  },
);

test('a card cannot send what would pass for a leader', async ({ play }) => {
  const player = play({
    'a.png': still(1),
    'autoplay.bsp': text(`udpdestinationport ${await freeUdpPort()}`, 'udpsend VitrineSync', 'a.png'),
  });
  await player.says(/a message that begins with "VitrineSync" is not sent/);
});
