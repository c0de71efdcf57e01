import { setTimeout as sleep } from 'node:timers/promises';
import { still, text } from '../e2e/rig/media.js';
import { page } from '../e2e/rig/pages.js';
import { interruptions, showings } from '../e2e/rig/showings.js';
import { spreadOf, timeClick, withMouse } from './clicks.js';
import { median, row } from './figures.js';
import { withPlayer } from './session.js';

const CLICKS = Number(process.env.CLICKS ?? 30);
const VISITS = Number(process.env.VISITS ?? 1000);
const LEVEL_WITHIN_MEGABYTES = 25;

export async function* pageClicks() {
  const files = {
    'a.png': still(1),
    'p.html': page(2, "onpointerdown = () => vitrine.send('done')"),
    'autoplay.csv': text('EVENTS,,elo:0:0:1024:768,page:done', 'STATE,a.png,p.html', 'STATE,p.html,,a.png'),
  };
  const { times, gaps } = await withMouse(files, async ({ sights, click }) => {
    const times = { Into: [], 'Out of': [] };
    for (let round = 0; round < CLICKS; round++) {
      times.Into.push(await timeClick(sights, click, 2, round, 1500));
      times['Out of'].push(await timeClick(sights, click, 1, round));
    }
    return { times, gaps: interruptions(sights).length };
  });
  for (const [way, own] of Object.entries(times))
    yield row(`${way} a page, from a click`, spreadOf(own), 'median 66 ms', median(own) <= 66);
  yield row(`Black or white frames in those ${2 * CLICKS} changes`, `${gaps}`, 'none', !gaps);
}

export async function* pageVisits() {
  const files = {
    'a.png': still(1),
    'p.html': page(2, 'localStorage.last = Date.now()'),
    'autoplay.bsp': text('slideinterval 0.1', 'a.png', 'p.html'),
  };
  const { samples, gaps } = await withPlayer(async ({ player, sights, insert }) => {
    insert(files);
    const samples = [];
    while (showings(sights).length <= 2 * VISITS) {
      await sleep(1000);
      samples.push({ megabytes: player.megabytes(), processes: player.processes().length });
    }
    return { samples, gaps: interruptions(sights).length };
  });
  const fifth = Math.floor(samples.length / 5);
  for (const [name, unit, within] of [
    ['megabytes', 'MB', LEVEL_WITHIN_MEGABYTES],
    ['processes', 'processes', 1],
  ]) {
    const [early, late] = [samples.slice(fifth, 2 * fifth), samples.slice(-fifth)].map((some) =>
      median(some.map((one) => one[name])),
    );
    yield row(
      `${VISITS} visits to a page: ${name}`,
      `${early.toFixed(0)} ${unit} early; ${late.toFixed(0)} late`,
      'level',
      late - early <= within,
    );
  }
  yield row('Black or white frames in those visits', `${gaps}`, 'none', !gaps);
}
