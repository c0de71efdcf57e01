import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { clip, text } from '../e2e/rig/media.js';
import { interruptions, showings } from '../e2e/rig/showings.js';
import { now, until } from '../e2e/rig/wait.js';
import { timeClick, withMouse } from './clicks.js';
import { row, spread } from './figures.js';
import { withPlayer } from './session.js';

const CHANGES = 20;
const CUES = 40;
const FRAME_MS = 1000 / 30;

/** Each language has a film of its own, so that the screen tells which is on. */
export async function* languageChanges() {
  const film = (id) => clip(id, { frames: 2400, size: '1280x720', backdrop: 'smptebars', extra: '-g 60' });
  const files = {
    'film.mp4': film(1),
    'film.de.mp4': film(2),
    'autoplay.csv': text('LANGUAGES,en,de', 'EVENTS,,elo:0:0:1024:768', 'STATE,film.mp4,:language(next)'),
  };
  const { waits, shown, gaps } = await withMouse(files, async ({ sights, click }) => {
    const waits = [];
    for (let round = 0; round < CHANGES; round++)
      waits.push(await timeClick(sights, click, 2 - (round % 2), round, 1700));
    return { waits, shown: showings(sights), gaps: interruptions(sights).length };
  });
  const jumps = shown
    .slice(1)
    .map(({ frames }, at) => Math.abs(frames[0].frame - shown[at].frames.at(-1).frame) * FRAME_MS);
  yield row(
    'A change of language: from where the film was',
    `${spread(jumps)}; ${gaps} black`,
    '200 ms; no black',
    Math.max(...jumps) <= 200 && !gaps,
  );
  yield row(
    'A change of language: from the click to the new film',
    spread(waits),
    'it plays',
    waits.length > 0,
  );
}

export async function* cues() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const heard = [];
  socket.on('message', (frame) => heard.push({ frame: Number(frame), at: now() }));
  const frames = [3, 21, 45, 57];
  const table = text(
    ...['UDPDESTINATIONADDRESS,127.0.0.1', `UDPDESTINATIONPORT,${socket.address().port}`],
    `EVENTS,,${frames.map((frame) => `at:${frame / 30}`)}`,
    `STATE,film.mp4,${frames.map((frame) => `:udpSend(${frame})`)}`,
  );
  const sights = await withPlayer(async ({ sights, insert }) => {
    insert({ 'film.mp4': clip(1, { frames: 60 }), 'autoplay.csv': table });
    await until('the cues', async () => (await sleep(500), heard.length > CUES), 120_000);
    return sights;
  });
  socket.close();
  const errors = heard.slice(0, CUES).flatMap(({ frame, at }) => {
    const seen = sights.find((sight) => sight.frame === frame && Math.abs(sight.at - at) < 1000);
    return seen ? at - seen.at : [];
  });
  yield row(
    `An at: cue after its frame, ${errors.length} times`,
    spread(errors),
    'within 50 ms',
    errors.every((ms) => Math.abs(ms) <= 50),
  );
}
