import { setTimeout as sleep } from 'node:timers/promises';
import { clip, still, text } from '../e2e/rig/media.js';
import { pdf } from '../e2e/rig/office.js';
import { until } from '../e2e/rig/wait.js';
import { largePlaylist } from './commands.js';
import { chosen, each, median, row, spread } from './figures.js';
import { broadcastClip } from './heavy-video.js';
import { withPlayer } from './session.js';
import { phonePhoto } from './slides.js';

const RUNS = 5;

async function timeToFirstPicture(files, runs = RUNS) {
  const times = [];
  for (let run = 0; run < runs; run++) {
    const time = await withPlayer(async ({ sights, insert }) => {
      // Spreads the insertions over the player's polling interval.
      await sleep(500 + run * 23);
      const insertedAt = insert(files);
      return (await until('a picture', () => sights.find(({ kind }) => kind === 'marker'))).at - insertedAt;
    });
    times.push(time);
  }
  return times;
}

export async function* firstPicture() {
  const photo = still(1, { extension: 'jpg', size: '8688x5792', filter: 'noise=alls=8', extra: '-q:v 3' });
  for (const [name, limit, files] of chosen([
    ['720p H.264', 1000, { 'autoplay.mp4': clip(1, { frames: 300 }) }],
    ['720p H.264 with no sound', 1000, { 'autoplay.mp4': clip(1, { frames: 300, sound: null }) }],
    ['720p MPEG-2', 1000, { 'autoplay.mpg': clip(1, { frames: 300, codec: 'mpeg2' }) }],
    ['720p still', 1000, { 'a.png': still(1) }],
    ['1080i MPEG-2', 2000, { 'autoplay.mpg': broadcastClip() }],
    ['50-megapixel JPEG', 2000, { 'a.jpg': photo }],
    ['12-megapixel HEIC', 2000, { 'a.heic': phonePhoto(1) }],
    ['PDF of 200 pages', 2000, { 'a.pdf': pdf([1, 2], { pages: 200 }) }],
  ])) {
    const times = await timeToFirstPicture(files);
    yield row(`Stick to first picture: ${name}`, spread(times), `${limit} ms`, median(times) <= limit);
  }
}

export async function* idleScreen() {
  const files = { 'autoplay.mpg': clip(1, { frames: 300, codec: 'mpeg2' }) };
  const times = await withPlayer(async ({ sights, insert, pull }) => {
    const times = [];
    while (times.length < RUNS) {
      insert(files);
      await until('a picture', () => sights.at(-1).kind === 'marker');
      await sleep(300 + times.length * 23);
      const pulledAt = pull();
      await until('the idle screen', () => sights.at(-1).kind === 'other');
      times.push(sights.at(-1).at - pulledAt);
    }
    return times;
  });
  yield row('Stick pulled to idle screen', spread(times), '2000 ms', median(times) <= 2000);
}

export async function* largeCards() {
  const cards = [largePlaylist(1000), largePlaylist(10_000)];
  const starts = [];
  for (const card of cards) starts.push(median(await timeToFirstPicture(card, 3)));
  yield row(
    'First picture of 1,000 stills; of 10,000',
    each(starts),
    'at most 10 times',
    starts[1] <= 10 * starts[0],
  );
}

export async function* longScripts() {
  const functions = Array.from({ length: 4000 }, (_, n) =>
    [
      `function state${n}(event as object, data as object) as string`,
      `if type(event) = "roAssociativeArray" and event["kind"] = "entry ${n}" then`,
      `m.log.Push("state " + stri(${n}) + ": " + data.name)`,
      `data.next = {id: ${n}, items: [1, 2, m.count + 1]}`,
      'return "handled"',
      'end if',
      `return state${Math.max(0, n - 1)}(event, data)`,
      'end function',
    ].join('\n'),
  );
  const card = (...more) => ({
    'a.png': still(1),
    'autorun.brs': text('i = CreateObject("roImagePlayer") : i.DisplayFile("a.png")', ...more),
  });
  const times = [
    median(await timeToFirstPicture(card())),
    median(await timeToFirstPicture(card(...functions))),
  ];
  yield row(
    'First picture of a script of 1 line; of 32,000',
    each(times),
    'within 1000 ms',
    times[1] - times[0] <= 1000,
  );
}
