import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clip, still, text, writeCard } from '../e2e/rig/media.js';
import { vitrine } from '../e2e/rig/player.js';
import { now } from '../e2e/rig/wait.js';
import { each, median, row } from './figures.js';

const YEAR_SECONDS = 365 * 86_400;

function stills(count) {
  const picture = still(1, { size: '160x90' });
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`slide ${index}.png`, picture]));
}

export function largePlaylist(count) {
  const files = stills(count);
  return { ...files, 'autoplay.bsp': text(Object.keys(files).join('\n')) };
}

/** Each state has a file of its own, two regions, a timeout and a counter. */
function largeTable(count) {
  const files = stills(count);
  const names = Object.keys(files);
  const rows = names.map(
    (name, at) => `STATE,${name},${names.at(at - 1)},${names[(at + 1) % count]}:counter(On),${names[0]}`,
  );
  return {
    ...files,
    'autoplay.csv': text('EVENTS,,elo:0:0:512:768,elo:512:0:512:768,timeout:30', rows.join('\n')),
  };
}

/** The whole command, Node's start included. */
function timeToRun(files, [command, ...args], isRight) {
  const folder = writeCard(mkdtempSync(join(tmpdir(), 'vitrine-bench-')), files);
  const times = Array.from({ length: 3 }, () => {
    const startedAt = now();
    const { stdout } = vitrine([command, folder, ...args, '--data-dir', join(folder, '.data')], {
      TZ: 'Europe/Berlin',
    });
    const time = now() - startedAt;
    if (!isRight(stdout)) throw new Error(`${command} gave: ${stdout.slice(0, 500)}`);
    return time;
  });
  rmSync(folder, { recursive: true });
  return median(times);
}

export function* largeCardsChecked() {
  const timeToCheck = (files) =>
    timeToRun(files, ['check'], (output) => output.includes('No problems found'));
  const lists = [1000, 10_000].map(largePlaylist).map(timeToCheck);
  yield row(
    '`check` of a playlist of 1,000 stills; of 10,000',
    each(lists),
    'at most 10 times',
    lists[1] <= 10 * lists[0],
  );
  const tables = [10_000, 100_000].map(largeTable).map(timeToCheck);
  yield row(
    '`check` of 10,000 states; of 100,000',
    each(tables),
    '2000 ms; at most 10 times',
    tables[0] < 2000 && tables[1] <= 10 * tables[0],
  );
}

/** Processor time is that of the command and all that it starts. */
export function* filmsChecked() {
  const film = readFileSync(clip(1, { frames: 60 }));
  // A box of free space at its end makes each a different file.
  const filmOf = (index) => Buffer.concat([film, Buffer.from(`\0\0\0\x0bfree${100 + index}`)]);
  const files = Object.fromEntries(
    Array.from({ length: 200 }, (_, index) => [`${index}.mp4`, filmOf(index)]),
  );
  const folder = writeCard(mkdtempSync(join(tmpdir(), 'vitrine-bench-')), files);
  const childSeconds = () =>
    readFileSync('/proc/self/stat', 'utf8')
      .split(' ')
      .slice(15, 17)
      .reduce((sum, ticks) => sum + ticks / 100, 0);
  const [first, again] = [0, 1].map(() => {
    const [startedAt, usedBefore] = [now(), childSeconds()];
    const { stdout } = vitrine(['check', folder, '--data-dir', join(folder, '.data')]);
    if (!stdout.includes('No problems found')) throw new Error(`check gave: ${stdout.slice(0, 500)}`);
    return { ms: now() - startedAt, seconds: childSeconds() - usedBefore };
  });
  rmSync(folder, { recursive: true });
  yield row(
    '`check` of 200 films, processor time',
    `${first.seconds.toFixed(1)} s`,
    '7.7 s',
    first.seconds <= 7.7,
  );
  yield row('`check` of them again, unchanged', each([again.ms]), '1000 ms', again.ms <= 1000);
}

export function* yearSimulated() {
  for (const [name, times, starts] of [
    ['opening hours', ['Tue-Sun 10:00-17:30', 'Thu 17:30-21:00', '24 Dec to 26 Dec'], 362],
    ['daily start times', ['*/*/*-*-09:00', '*/*/*-*-18:00', '*/*/*-Mon-09:00'], 731],
    ['a change every half hour', ['*/*/*-*-*:00', '*/*/*-*-*:30'], 17_518],
  ]) {
    const files = {
      ...stills(3),
      'autoschedule.txt': text(...times.map((time, index) => `${time} slide ${index}.png`)),
    };
    const args = ['simulate', '--at', '2031-01-01T00:00', '--for', `${YEAR_SECONDS}`, '--json'];
    const time = timeToRun(files, args, (output) => output.match(/"play"/g).length === starts);
    yield row(`Simulating a year: ${name}`, each([time]), '2000 ms', time < 2000);
  }
}
