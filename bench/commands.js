import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { still, text, writeCard } from '../e2e/rig/media.js';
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

export function* yearSimulated() {
  for (const [name, times, starts] of [
    ['opening hours', ['*/*/*-*-09:00', '*/*/*-*-18:00', '*/*/*-Mon-09:00'], 731],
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
