import { setTimeout as sleep } from 'node:timers/promises';
import { hlsOf } from '../e2e/rig/hls.js';
import { clip, still, text, tone } from '../e2e/rig/media.js';
import { interruptions, showings } from '../e2e/rig/showings.js';
import { bursts, RATE } from '../e2e/rig/speaker.js';
import { until } from '../e2e/rig/wait.js';
import { chosen, median, row, spread } from './figures.js';
import { withPlayer } from './session.js';

const SEAMS = Number(process.env.SEAMS ?? 24);
const FRAMES = 45;
const video = (id, options) => clip(id, { frames: FRAMES, ...options });
const playlist = (files, ...settings) => ({
  ...files,
  'autoplay.bsp': text(...settings, ...Object.keys(files)),
});

const CARDS = [
  { name: 'MPEG-2 loop', limit: 38, files: () => ({ 'autoplay.mpg': video(1, { codec: 'mpeg2' }) }) },
  { name: 'H.264 loop', limit: 38, files: () => ({ 'autoplay.mp4': video(1) }) },
  {
    name: 'H.264 playlist',
    limit: 38,
    files: () => playlist({ 'a.mp4': video(1), 'b.mp4': video(2), 'c.mp4': video(3) }),
  },
  {
    name: '`videoend` in a table',
    limit: 38,
    files: () => ({
      'a.mp4': video(1),
      'b.mpg': video(2, { codec: 'mpeg2' }),
      'c.mp4': video(3),
      'autoplay.csv': text(
        'EVENTS,,videoend,elo:0:0:1024:768',
        ...['STATE,a.mp4,b.mpg:counter(Rounds),c.mp4', 'STATE,b.mpg,c.mp4,a.mp4', 'STATE,c.mp4,a.mp4,b.mpg'],
      ),
    }),
  },
  {
    name: 'mixed codecs and sound',
    limit: 38,
    files: () =>
      playlist({
        'a.mp4': video(1, { extra: '-ar 44100 -ac 1' }),
        'b.mpg': video(2, { codec: 'mpeg2', extra: '-ac 6' }),
        'c.mov': video(3, { codec: 'hevc10' }),
        'd.vob': video(4, { codec: 'mpeg2pcm' }),
        'e.webm': video(5, { codec: 'vp9' }),
        'f.mpg': video(6, { codec: 'mpeg1' }),
      }),
  },
  {
    name: 'mixed sizes',
    limit: 45,
    files: () =>
      playlist({
        'a.mp4': video(1),
        'b.mpg': video(2, { codec: 'mpeg2', size: '720x480' }),
        'c.mp4': video(3, { size: '1920x1080' }),
        'd.mp4': video(4, { size: '640x360' }),
        'e.mp4': video(5, { size: '960x540' }),
      }),
  },
  {
    name: '16:9 and 4:3 by turns',
    limit: 45,
    files: () => playlist({ 'a.mp4': video(1), 'b.mp4': video(2, { size: '640x480' }) }),
  },
  { name: 'HLS loop', limit: 45, files: () => hlsOf(video(1, { extra: '-g 30' })) },
];

const script = (...lines) =>
  text(
    'port = CreateObject("roMessagePort") : v = CreateObject("roVideoPlayer") : v.SetPort(port)',
    ...lines,
  );

const SCRIPTS = [
  {
    name: "a script's MPEG-2 loop",
    limit: 38,
    files: () => ({
      'a.mpg': video(1, { codec: 'mpeg2' }),
      'autorun.bas': script(
        'v.SetLoopMode(1) : v.PlayFile("a.mpg")',
        'while 1 : msg = port.GetMessage() : end while',
      ),
    }),
  },
  {
    name: 'a script that starts each video on event 8',
    limit: 38,
    learnsFromFirst: true,
    files: () => ({
      'a.mp4': video(1),
      'b.mp4': video(2),
      'autorun.brs': script(
        'while true : for each name in ["a.mp4", "b.mp4"]',
        'v.PlayFile(name) : while wait(0, port) <> 8 : end while',
        'next : end while',
      ),
    }),
  },
];

/** Plays a card from a cold cache for this many changes of picture. Gives what was seen and the silences heard. */
function record(files, changes) {
  return withPlayer(async ({ sights, speaker, insert }) => {
    insert(files);
    await until('the seams', async () => (await sleep(500), showings(sights).length > changes + 1), 300_000);
    return {
      shown: showings(sights).slice(0, changes + 1),
      gaps: interruptions(sights).length,
      silences: silencesOn(speaker),
    };
  });
}

export const lengthsOfSeams = (shown) =>
  shown.slice(1).map((next, index) => next.frames[0].at - shown[index].frames.at(-1).at);
const isWhole = ({ frames }) => frames[0].frame === 0 && frames.at(-1).frame === FRAMES - 1;

/** The length of each silence between the first sound and the last. */
function silencesOn(speaker) {
  const heard = bursts(speaker.samples(), 0.25);
  if (!heard.length) throw new Error('nothing was heard');
  // A sound that stopped for good is one long silence, up to now.
  return heard.map(({ end }, index) => (((heard[index + 1]?.start ?? speaker.position) - end) * 1000) / RATE);
}

function silenceRow(name, silences) {
  const longest = Math.max(0, ...silences);
  return row(`Longest silence: ${name}`, `${longest.toFixed(0)} ms`, '15 ms', longest <= 15);
}

export const scriptSeams = () => seams(SCRIPTS);

export async function* seams(cards = CARDS) {
  for (const { name, limit, learnsFromFirst, files } of chosen(cards, ({ name }) => name)) {
    const { shown, gaps, silences } = await record(files(), SEAMS);
    const lengths = lengthsOfSeams(shown);
    yield row(`Seam: ${name}`, spread(lengths), `${limit} ms`, median(lengths) <= limit);
    const whole = shown.filter(isWhole).length;
    const frames = shown.reduce((sum, showing) => sum + showing.frames.length, 0);
    const seen = `${frames} of ${shown.length * FRAMES}; both ends in ${whole} of ${shown.length} clips; ${gaps} black`;
    yield row(`Frames: ${name}`, seen, 'both ends; none black', whole === shown.length && !gaps);
    if (learnsFromFirst) yield silenceRow(`${name}, at its first change`, silences.splice(0, 1));
    yield silenceRow(name, silences);
  }
}

export async function* changesOfKind() {
  const pictures = { 'a.mp4': video(1), 'b.jpg': still(2, { extension: 'jpg' }), 'c.png': still(3) };
  const { shown, gaps } = await record(
    playlist({ ...pictures, 'd.mpg': video(4, { codec: 'mpeg2' }) }, 'slideinterval 0.5'),
    SEAMS,
  );
  const videos = shown.filter(({ frames }) => frames.length > 1);
  const whole = videos.filter(isWhole).length;
  const seen = `both ends in ${whole} of ${videos.length} clips; ${gaps} black`;
  yield row('Frames: videos between stills', seen, 'both ends; none black', whole === videos.length && !gaps);

  const sounds = { 'a.mp3': tone('mp3', 1000, 1.5), 'b.wav': tone('wav', 1000, 1.5) };
  const afterSounds = await withPlayer(async ({ speaker, insert }) => {
    insert(playlist(sounds));
    await sleep(SEAMS * 750);
    return silencesOn(speaker);
  });
  yield silenceRow('MP3 and WAV', afterSounds);

  const alternating = playlist({ 'a.mp4': video(1), 'b.mp3': sounds['a.mp3'], 'c.mp4': video(2) });
  yield silenceRow('between videos and an MP3', (await record(alternating, SEAMS / 2)).silences);
}
