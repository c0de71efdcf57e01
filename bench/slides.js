import { setTimeout as sleep } from 'node:timers/promises';
import { text, tone } from '../e2e/rig/media.js';
import { heicPhoto, pdf } from '../e2e/rig/office.js';
import { interruptions, showings } from '../e2e/rig/showings.js';
import { bursts, RATE } from '../e2e/rig/speaker.js';
import { until } from '../e2e/rig/wait.js';
import { row } from './figures.js';
import { withPlayer } from './session.js';

const SLIDES = 16;

export const phonePhoto = (id) => heicPhoto(id, '4608x2592', 'noise=alls=6');

/** From an empty cache, so the pictures are decoded while the music plays. */
export async function* slidesWithMusic() {
  const files = {
    ...Object.fromEntries([1, 2, 3].map((id) => [`${id}.heic`, phonePhoto(id)])),
    'leaflet.pdf': pdf([4, 5], { pages: 200 }),
    'music/a.mp3': tone('mp3', 1000, 2),
    'music/b.m4a': tone('m4a', 1000, 2),
    'autoplay.bsp': text('slideinterval 2'),
  };
  const { black, samples } = await withPlayer(async ({ sights, insert, speaker }) => {
    insert(files);
    await until('the slides', async () => (await sleep(500), showings(sights).length > SLIDES), 120_000);
    return { black: interruptions(sights).length, samples: speaker.samples() };
  });
  const sounds = bursts(samples, 1);
  const gapMs = Math.max(
    0,
    ...sounds.slice(1).map(({ start }, at) => ((start - sounds[at].end) * 1000) / RATE),
  );
  const seconds = (sounds.at(-1).end - sounds[0].start) / RATE;
  yield row(`Black frames between ${SLIDES} HEIC and PDF slides`, `${black}`, 'none', black === 0);
  yield row(
    `Longest gap in ${seconds.toFixed(0)} s of 2 s songs under them`,
    `${gapMs.toFixed(0)} ms`,
    '15 ms',
    gapMs <= 15,
  );
}
