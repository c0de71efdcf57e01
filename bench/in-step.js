import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { differences, startGroup } from '../e2e/rig/group.js';
import { startLan } from '../e2e/rig/lan.js';
import { clip, made, still, text } from '../e2e/rig/media.js';
import { isolated } from '../e2e/rig/player.js';
import { interruptions, showings } from '../e2e/rig/showings.js';
import { RATE } from '../e2e/rig/speaker.js';
import { endProcess, now, until } from '../e2e/rig/wait.js';
import { median, percentile, row, spread } from './figures.js';
import { plugInMouse } from './mouse.js';

const MINUTES = Number(process.env.MINUTES ?? 60);
const SMALL = { size: '320x180', backdrop: 'smptebars' };
const [FRAMES, HERTZ] = [300, 1000];
/** A steady tone that swells once a second. The swell gives the time, and the tone the pitch and any click. */
const SWELLING = `(0.3+0.2*cos(2*PI*t))*sin(2*PI*${HERTZ}*t)`;
const loop = () =>
  clip(1, { ...SMALL, frames: FRAMES, sound: SWELLING, extension: 'mov', extra: '-g 30 -c:a pcm_s16le' });

async function withGroup(measure, options = {}) {
  const lan = await startLan(3);
  const group = await startGroup(3, { lan, hasSound: true, lookEveryMs: 2, ...options });
  try {
    return await measure(group, lan);
  } finally {
    await group.close();
    await lan.close();
    const problems = group.flatMap(({ players }) =>
      players.flatMap(({ output }) => output.match(/^.*(error|warning): .*$/gm) ?? []),
    );
    if (problems.length) console.error(problems.join('\n'));
  }
}

async function playOnAll(group, files) {
  for (const place of group) place.play(files);
  await until('every screen', () => group.every(({ sights }) => sights.at(-1).kind === 'marker'), 60_000);
  await sleep(8000);
}

const sightsOf = (group) => group.map(({ sights }) => sights);
const shareWithin = (frames) => (100 * frames.filter((one) => one <= 1).length) / frames.length;
const describe = (frames) =>
  `within one frame in ${shareWithin(frames).toFixed(2)}% of looks; median ${median(frames)}`;
const seconds = ({ player }) =>
  player.processes().reduce((sum, { processorSeconds }) => sum + processorSeconds, 0);

/** When the tone swells, within the second. Each sample's time is the recorder's. */
function swellOf(speaker, samples, from) {
  let [sine, cosine] = [0, 0];
  for (let at = 0; at < RATE; at++) {
    sine += Math.abs(samples[from + at]) * Math.sin((2 * Math.PI * at) / RATE);
    cosine += Math.abs(samples[from + at]) * Math.cos((2 * Math.PI * at) / RATE);
  }
  return speaker.timeOf(from) + (1000 * Math.atan2(sine, cosine)) / (2 * Math.PI);
}

/** In percent, over a tenth of a second. */
function pitchErrorOf(samples, from) {
  const rises = [];
  for (let at = from + 1; at < from + RATE / 10; at++)
    if (samples[at - 1] < 0 && samples[at] >= 0)
      rises.push(at - samples[at] / (samples[at] - samples[at - 1]));
  return Math.abs((100 * RATE * (rises.length - 1)) / (rises.at(-1) - rises[0]) / HERTZ - 100);
}

/** A tone's every sample follows from the two before it. One that is far from that is a click. */
function clicksIn(samples, from) {
  const factor = 2 * Math.cos((2 * Math.PI * HERTZ) / RATE);
  const clicks = [];
  for (let at = from + 2; at < samples.length; at++)
    if (
      Math.abs(samples[at] - factor * samples[at - 1] + samples[at - 2]) > 600 &&
      !(at < clicks.at(-1) + RATE)
    )
      clicks.push(at);
  return clicks;
}

function listen(group, starts) {
  const heard = group.map(({ speaker }, index) => {
    const [samples, first] = [speaker.samples(), starts[index]];
    const count = Math.floor((samples.length - first) / RATE) - 1;
    const clicks = clicksIn(samples, first);
    const tenths = Array.from({ length: 10 * count }, (_, at) => first + (at * RATE) / 10);
    const stride = Math.ceil(count / 300);
    return {
      clicks: clicks.length,
      swells: Array.from({ length: Math.floor(count / stride) }, (_, at) =>
        swellOf(speaker, samples, first + at * stride * RATE),
      ),
      pitch: tenths
        .filter((at) => clicks.every((click) => Math.abs(click - at) > RATE))
        .reduce((most, at) => Math.max(most, pitchErrorOf(samples, at)), 0),
    };
  });
  const apart = (a, b) => Math.abs(((((a - b) % 1000) + 1500) % 1000) - 500);
  const count = Math.min(...heard.map(({ swells }) => swells.length));
  const gaps = Array.from({ length: count }, (_, at) =>
    Math.max(...heard.flatMap((a) => heard.map((b) => apart(a.swells[at], b.swells[at])))),
  );
  return {
    gaps,
    clicks: heard.reduce((sum, { clicks }) => sum + clicks, 0),
    pitch: Math.max(...heard.map(({ pitch }) => pitch)),
  };
}

async function watch(group, ms) {
  const [from, starts] = [now(), group.map(({ speaker }) => speaker.position)];
  await sleep(ms);
  return { frames: differences(sightsOf(group), from, now(), { 1: FRAMES }), from, ...listen(group, starts) };
}

export async function* loopsInStep() {
  const { frames, gaps, clicks, pitch, black, seams } = await withGroup(async (group) => {
    await playOnAll(group, { 'autoplay.mov': loop() });
    const watched = await watch(group, MINUTES * 60_000);
    const seams = group.flatMap(({ sights }) =>
      showings(sights.filter(({ at }) => at > watched.from)).flatMap((one, at, all) =>
        at ? one.frames[0].at - all[at - 1].frames.at(-1).at : [],
      ),
    );
    return { ...watched, seams, black: group.flatMap(({ sights }) => interruptions(sights)).length };
  });
  const isMet = shareWithin(frames) >= 99 && !median(frames) && !black;
  yield row(
    `Three screens, over ${MINUTES} minutes of loops`,
    `${describe(frames)}; ${black} black`,
    '99%; median 0',
    isMet,
  );
  yield row('Their seams', spread(seams), 'one frame', median(seams) <= 38);
  yield row('Between their speakers', spread(gaps, 'ms', 1), 'median 10 ms', median(gaps) <= 10);
  yield row(
    'Clicks; most change of pitch',
    `${clicks}; ${pitch.toFixed(2)}%`,
    'none; 0.5%',
    !clicks && pitch <= 0.5,
  );
}

/** When the screens were last more than a frame apart for a quarter of a second. */
function settledAt(group, from, lengths) {
  const frames = differences(sightsOf(group), from, now(), lengths, { everyMs: 10 });
  return (
    from +
    10 *
      (frames.findLastIndex((_, at) => at >= 24 && frames.slice(at - 24, at + 1).every((one) => one > 1)) + 1)
  );
}

/** The most that a film's frames have strayed from the clock, and the longest that one was held. */
function steadiness(sights, from, length) {
  const seen = sights.filter(({ at }) => at > from);
  const steps = seen
    .slice(1)
    .map((one, at) => ({ ms: one.at - seen[at].at, frames: (one.frame - seen[at].frame + length) % length }));
  return {
    heldMs: Math.max(...steps.map(({ ms }) => ms)),
    jump: Math.max(...steps.map(({ frames }) => frames)),
  };
}

export async function* lateStarts() {
  const piece = clip(1, { ...SMALL, frames: 8192, sound: 440, extra: '-g 64' });
  const film = made('mp4', ['-stream_loop 26 -i', piece, '-c copy']);
  const { times, others } = await withGroup(async (group) => {
    const [late, ...early] = group;
    await playOnAll(early, { 'autoplay.mp4': film });
    const [times, from] = [[], now()];
    for (let round = 0; round < 5; round++) {
      const seen = late.sights.length;
      late.play(round ? undefined : { 'autoplay.mp4': film });
      const first = await until('its first picture', () =>
        late.sights.slice(seen).find(({ kind }) => kind === 'marker'),
      );
      await sleep(10_000);
      times.push(settledAt(group, first.at, { 1: 8192 }) - first.at);
      await late.player.kill();
      await sleep(1000);
    }
    return {
      times,
      others: {
        frames: differences(sightsOf(early), from, now(), { 1: 8192 }),
        each: early.map(({ sights }) => steadiness(sights, from, 8192)),
      },
    };
  });
  yield row(
    'A late start in a film of two hours: from its first picture until it is in step',
    spread(times),
    '5 s',
    Math.max(...times) <= 5000,
  );
  const held = Math.max(...others.each.map(({ heldMs }) => heldMs));
  yield row(
    'The others meanwhile',
    `${describe(others.frames)}; a frame held for at most ${held.toFixed(0)} ms`,
    '99%',
    shareWithin(others.frames) >= 99,
  );
}

export async function* groupFaults() {
  const rows = await withGroup(async (group, lan) => {
    const rows = [];
    await playOnAll(group, { 'autoplay.mov': loop() });
    const [takeOvers, afterKills] = [[], []];
    for (let round = 0; round < 5; round++) {
      const [leader] = group.leaders();
      const [rest, from] = [group.filter((place) => place !== leader), now()];
      await leader.player.kill();
      await until('a new leader', () => rest.some((place) => group.leaders().includes(place)));
      takeOvers.push(now() - from);
      await sleep(4000);
      afterKills.push(
        ...rest.map(({ sights }) => ({
          ...steadiness(sights, from, FRAMES),
          black: interruptions(sights).filter(({ at }) => at > from).length,
        })),
      );
      leader.play();
      await sleep(9000);
    }
    const most = (key) => Math.max(...afterKills.map((one) => one[key]));
    const measured = `${spread(takeOvers)}; ${most('black')} black; the largest step ${most('jump')} frames`;
    rows.push(
      row(
        'The leader is killed: until a new one leads',
        measured,
        '3 s; no black, no jump',
        Math.max(...takeOvers) <= 3000 && !most('black') && most('jump') <= 2,
      ),
    );

    lan.faults = { loss: 0.1, jitterMs: 20 };
    const lossy = await watch(group, 90_000);
    rows.push(
      row(
        '10% loss and 20 ms of jitter',
        `${describe(lossy.frames)}; speakers ${median(lossy.gaps).toFixed(1)} ms apart`,
        '99%',
        shareWithin(lossy.frames) >= 99,
      ),
    );
    const [healings, from] = [[], now()];
    for (const host of lan.hosts) {
      host.side = 1;
      await sleep(20_000);
      const [healedAt, leaders] = [now(), group.leaders().length];
      host.side = 0;
      await until('one leader', () => group.leaders().length === 1);
      healings.push(leaders === 2 ? now() - healedAt : Infinity);
      await sleep(6000);
    }
    const frames = differences(sightsOf(group), from, now(), { 1: FRAMES });
    rows.push(
      row(
        'With those, splits of 20 s: until one leads again',
        `${spread(healings)}; ${describe(frames)}`,
        '5 s; 99%',
        Math.max(...healings) <= 5000 && shareWithin(frames) >= 99,
      ),
    );
    return rows;
  });
  yield* rows;
}

export async function* groupClicks() {
  const files = {
    'a.png': still(1, SMALL),
    'b.mp4': clip(2, { ...SMALL, frames: 300 }),
    'autoplay.csv': text('EVENTS,,elo:0:0:1024:768', 'STATE,a.png,b.mp4', 'STATE,b.mp4,a.png'),
  };
  const times = await withGroup(async (group) => {
    await playOnAll(group, files);
    const [mice, times] = [await Promise.all(group.map(({ screen }) => plugInMouse(screen.display))), []];
    for (let round = 0; round < 42; round++) {
      const [wanted, seen, at] = [2 - (round % 2), group.map(({ sights }) => sights.length), now()];
      const firsts = () =>
        group.map(
          ({ sights }, index) => sights.slice(seen[index]).find((sight) => sight.clip === wanted)?.at,
        );
      mice[round % 3].click(400, 250);
      await until('the new picture everywhere', () => firsts().every(Boolean));
      times.push(Math.max(...firsts()) - at);
      await sleep(1500);
    }
    for (const mouse of mice) mouse.unplug();
    return times;
  });
  yield row(
    'A click on any player, to the new picture on every screen',
    spread(times),
    '150 ms',
    percentile(times, 0.95) <= 150,
  );
}

export async function* groupLoad() {
  const files = { 'autoplay.mp4': clip(1, { frames: FRAMES }) };
  const loadWith = (settings) =>
    withGroup(
      async (group) => {
        const two = group.slice(0, 2);
        for (const place of two) place.play(files, settings);
        await sleep(20_000);
        const before = two.map(seconds);
        await sleep(40_000);
        return (100 * two.reduce((sum, place, at) => sum + seconds(place) - before[at], 0)) / 2 / 40;
      },
      { size: [1280, 720], lookEveryMs: 50 },
    );
  const [alone, together] = [await loadWith({ 'sync.group': '' }), await loadWith({})];
  yield row(
    'Processor time for 720p, in a group and alone',
    `${together.toFixed(1)}% and ${alone.toFixed(1)}% of a core`,
    'a tenth more',
    together <= 1.1 * alone,
  );
}

export async function* mpvTogether() {
  const flags =
    '--no-config --no-terminal --no-osc --osd-level=0 --vo=x11 --ao=pulse --profile=sw-fast --no-border --geometry=640x360+0+0 --loop-file=inf';
  const minutes = Math.min(MINUTES, 2);
  const { frames, gaps } = await withGroup(async (group) => {
    const film = loop();
    const players = group.map(({ screen, speaker }) =>
      spawn('mpv', [...flags.split(' '), film], {
        env: isolated({ DISPLAY: screen.display, ...speaker.env }),
        stdio: 'ignore',
      }),
    );
    try {
      await sleep(5000);
      return await watch(group, minutes * 60_000);
    } finally {
      await Promise.all(players.map((player) => endProcess(player)));
    }
  });
  yield row(
    `Three of mpv, started together on one clock, over ${minutes} minutes`,
    `${describe(frames)}; speakers ${spread(gaps, 'ms', 1)} apart`,
    'the baseline',
    true,
  );
}
