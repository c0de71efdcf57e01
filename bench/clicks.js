import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { clip, still, text } from '../e2e/rig/media.js';
import { interruptions, showings, shows } from '../e2e/rig/showings.js';
import { now, until } from '../e2e/rig/wait.js';
import { chosen, each, median, percentile, row } from './figures.js';
import { plugInMouse } from './mouse.js';
import { withPlayer } from './session.js';

const CLICKS = Number(process.env.CLICKS ?? 60);
const HAMMER = { clicks: 1200, everyMs: 50 };
const video = (id, options) => clip(id, { frames: 150, ...options });

/** `click` gives the time just before the X server was asked. */
export function withMouse(files, measure) {
  return withPlayer(async (session) => {
    const mouse = await plugInMouse(session.screen.display);
    const click = (x = 900) => {
      const at = now();
      mouse.click(x, 650);
      return at;
    };
    try {
      session.insert(files);
      await shows(session.sights, 1);
      // Time to convert the card.
      await sleep(2000 + 400 * Object.keys(files).length);
      return await measure({ ...session, click });
    } finally {
      mouse.unplug();
    }
  });
}

/** A table in which each click leads to the next file. */
function ring(files) {
  const names = Object.keys(files);
  const rows = names.map((name, at) => `STATE,${name},${names[(at + 1) % names.length]}:counter(Clicks)`);
  return { ...files, 'autoplay.csv': text('EVENTS,,elo:0:0:1024:768', ...rows) };
}

/** The same as a script, which polls, and clears the screen before each file as scripts of the period do. */
function scriptedRing(files) {
  const source = text(
    'port = CreateObject("roMessagePort") : v = CreateObject("roVideoPlayer") : i = CreateObject("roImagePlayer")',
    't = CreateObject("roTouchScreen") : t.SetPort(port) : t.AddRectangleRegion(0, 0, 1280, 720, 1) : i.SetDefaultMode(1)',
    `while true : for each name in [${Object.keys(files).map((name) => `"${name}"`)}]`,
    'v.StopClear()',
    'if instr(1, name, ".mp") then v.PlayFile(name) else i.DisplayFile(name)',
    'while port.GetMessage() = invalid : end while',
    'next : end while',
  );
  return { ...files, 'autorun.brs': source };
}

/** How long the screen takes to show `id` after `click`. */
export async function timeClick(sights, click, id, round, quietMs = 600) {
  // Spreads the clicks over the screen's refresh.
  await sleep(quietMs + ((round * 7) % 33));
  const [seen, at] = [sights.length, click()];
  return (await until('the picture', () => sights.slice(seen).find(({ clip }) => clip === id))).at - at;
}

export const spreadOf = (times) =>
  `median ${median(times).toFixed(0)} ms; 95th percentile ${percentile(times, 0.95).toFixed(0)} ms`;

export const scriptClicks = () => clicksRound(scriptedRing, ' in a script', 2 * CLICKS, 600);

export async function* clicks() {
  for (const [, rows] of chosen([
    ['busy', () => clicksRound(ring, '', 2 * CLICKS, 600)],
    // Chromium gives back memory after five quiet seconds, and most visitors come to a quiet screen.
    ['quiet', () => clicksRound(ring, ', after 7 s of quiet', CLICKS / 2, 7000)],
    ['hold', firstFrames],
    ['menu', largeMenu],
  ]))
    yield* rows();
}

/** A video's clock is its sound device's, which Chromium closes after 15 quiet seconds. */
async function* firstFrames() {
  const holds = await withMouse(ring({ 'a.png': still(1), 'b.mp4': video(2) }), async ({ sights, click }) => {
    const holds = [];
    for (let round = 0; round < 10; round++) {
      await timeClick(sights, click, 2, round, round % 2 ? 17_000 : 600);
      await timeClick(sights, click, 1, round);
      const [first, second] = showings(sights).at(-2).frames;
      holds.push(second.at - first.at);
    }
    return holds;
  });
  const [busy, quiet] = [0, 1].map((side) => median(holds.filter((_, round) => round % 2 === side)));
  yield row(
    'First frame of a video: when busy; after 17 s of quiet',
    each([busy, quiet]),
    'the same',
    quiet <= busy + 17,
  );
}

async function* clicksRound(cardOf, when, count, quietMs) {
  const files = {
    'a.png': still(1),
    'b.jpg': still(2, { extension: 'jpg', size: '3840x2160' }),
    'c.mp4': video(3),
    'd.mpg': video(4, { codec: 'mpeg2' }),
  };
  const times = await withMouse(cardOf(files), async ({ sights, click }) => {
    const times = [];
    for (let round = 1; round <= count; round++)
      times.push(await timeClick(sights, click, 1 + (round % 4), round, quietMs));
    return times;
  });
  for (const [name, isVideo] of [
    ['a still', false],
    ['a video', true],
  ]) {
    const ofKind = times.filter((_, index) => (index + 1) % 4 >= 2 === isVideo);
    const isMet = median(ofKind) <= 33 && percentile(ofKind, 0.95) <= 66;
    yield row(`Click to ${name}${when}`, spreadOf(ofKind), '33 ms; 66 ms', isMet);
  }
}

async function* largeMenu() {
  const names = Array.from({ length: 60 }, (_, index) => `${index}.mp4`);
  const rows = [
    `EVENTS,,elo:0:0:64:1,${names.map((_, index) => `elo:${index}:0:1:1`)}`,
    `STATE,menu.png,,${names}`,
    ...names.map((name) => `STATE,${name},menu.png`),
  ];
  const files = {
    ...Object.fromEntries(names.map((name) => [name, video(2)])),
    'menu.png': still(1),
    'autoplay.csv': text('TOUCHGRID,64x1', ...rows),
  };
  const { times, megabytes } = await withMouse(files, async ({ sights, click, player }) => {
    const times = [];
    for (let round = 0; round < CLICKS / 2; round++) {
      times.push(await timeClick(sights, () => click(10 + 20 * (59 - (round % 40))), 2, round));
      await timeClick(sights, click, 1, round);
    }
    return { times, megabytes: player.megabytes() };
  });
  const measured = `${spreadOf(times)}; ${megabytes.toFixed(0)} MB in all`;
  yield row('Click to a video beyond the pool, in a menu of 60', measured, '66 ms', median(times) <= 66);
}

export async function* hammering() {
  for (const [name, files] of [
    ['stills', { 'a.png': still(1), 'b.png': still(2), 'c.png': still(3) }],
    [
      'stills and videos',
      { 'a.png': still(1), 'b.mp4': video(2), 'c.png': still(3), 'd.mpg': video(4, { codec: 'mpeg2' }) },
    ],
  ]) {
    const { length } = Object.keys(files);
    const result = await withMouse(ring(files), async ({ sights, click, player, dataDir }) => {
      const start = now();
      let lastAt;
      for (let count = 0; count < HAMMER.clicks; count++) {
        await sleep(start + count * HAMMER.everyMs - now());
        lastAt = click();
      }
      await sleep(2000);
      const counted = Number(
        JSON.parse(readFileSync(join(dataDir, 'registry.json'), 'utf8')).sections.User.Clicks,
      );
      const shown = showings(sights);
      const isRight =
        shown.at(-1).clip === 1 + (counted % length) &&
        player.output.match(/counter Clicks/g).length === counted;
      return {
        counted,
        isRight,
        pictures: shown.length - 1,
        black: interruptions(sights).length,
        lateMs: shown.at(-1).frames[0].at - lastAt,
      };
    });
    const { counted, isRight, pictures, black, lateMs } = result;
    const measured = `${counted} of ${HAMMER.clicks} clicks taken, ${isRight ? 'each' : 'not each'} counted once; ${pictures} pictures; ${black} black; the last ${lateMs.toFixed(0)} ms after its click`;
    yield row(
      `20 clicks a second for a minute: ${name}`,
      measured,
      'each once; no black; no backlog',
      isRight && !black && lateMs <= 66,
    );
  }
}
