import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { clip, still, text } from '../e2e/rig/media.js';
import { showings } from '../e2e/rig/showings.js';
import { now, until } from '../e2e/rig/wait.js';
import { median, row } from './figures.js';
import { plugInMouse } from './mouse.js';
import { withPlayer } from './session.js';

const TRANSITIONS = Number(process.env.TRANSITIONS ?? 10_000);
const STICKS = Number(process.env.STICKS ?? 40);
const SAMPLE_MS = 2000;
const DWELL_MS = 70;
const BOUNDS = { megabytes: 450, stallMs: 2000, logMegabytes: 20 };
/** From the second fifth of the run to the last. */
const GROWTH = [
  ['Memory', 'megabytes', 25, ' MB'],
  ['Open files', 'openFiles', 10, ''],
  ['Processes', 'processes', 0, ''],
  ['Disk, logs apart', 'diskMegabytes', 1, ' MB'],
];

const PARTS = [
  ['supervisor', /./],
  ['main', /--vitrine-play=/],
  ['renderer', /--type=renderer/],
];

/** Six kinds of media, which show the numbers from `first` on. */
const mixed = (first, frames) => ({
  'a.mp4': clip(first, { frames }),
  'b.mpg': clip(first + 1, { frames, codec: 'mpeg2' }),
  'c.jpg': still(first + 2, { extension: 'jpg', size: '4000x3000' }),
  'd.mp4': clip(first + 3, { frames, size: '640x480' }),
  'e.png': still(first + 4),
  'f.webm': clip(first + 5, { frames, codec: 'vp9' }),
});
const NAMES = ['a.mp4', 'b.mpg', 'c.jpg', 'd.mp4', 'e.png', 'f.webm'];

const table = text(
  'EVENTS,,elo:0:0:1024:768',
  ...NAMES.map((name, at) => `STATE,${name},${NAMES[(at + 1) % NAMES.length]}:counter(Touches)`),
);
const script = text(
  'port = CreateObject("roMessagePort") : v = CreateObject("roVideoPlayer") : i = CreateObject("roImagePlayer")',
  't = CreateObject("roTouchScreen") : t.SetPort(port) : t.AddRectangleRegion(0, 0, 1280, 720, 1) : i.SetDefaultMode(1)',
  `while true : for each name in [${NAMES.map((name) => `"${name}"`)}]`,
  'v.StopClear()',
  'if instr(1, ".jpg.png", right(name, 4)) then i.DisplayFile(name) else v.PlayFile(name)',
  'wait(0, port)',
  'next : end while',
);

const cards = () => [
  { first: 1, files: { ...mixed(1, 4), 'autoplay.bsp': text('slideinterval 0.1', ...NAMES) } },
  { first: 7, files: { ...mixed(7, 60), 'autoplay.csv': table }, isTouched: true },
  {
    first: 13,
    files: { 'a.mp4': clip(13, { frames: 4 }), 'b.mpg': clip(14, { frames: 4, codec: 'mpeg2' }) },
  },
  { first: 19, files: { ...mixed(19, 60), 'autorun.brs': script }, isTouched: true },
];

function sample(player, dataDir) {
  const processes = player.processes();
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const stored = readdirSync(dataDir, { recursive: true });
  const sizeOf = (names) =>
    sum(names.map((name) => statSync(join(dataDir, name), { throwIfNoEntry: false })?.size ?? 0)) / 2 ** 20;
  return {
    megabytes: sum(processes.map(({ megabytes }) => megabytes)),
    openFiles: sum(processes.map(({ openFiles }) => openFiles)),
    processes: processes.length,
    ...Object.fromEntries(
      PARTS.map(([name, pattern]) => [
        name,
        processes.find(({ command }) => pattern.test(command))?.megabytes ?? 0,
      ]),
    ),
    diskMegabytes: sizeOf(stored.filter((name) => !name.startsWith('logs'))),
    logMegabytes: sizeOf(stored.filter((name) => name.startsWith('logs'))),
  };
}

/** Lets a card make `count` transitions that the screen shows. Gives how many touches that took. */
async function playThrough({ first, isTouched }, count, sights, mouse) {
  const isOurs = ({ clip }) => clip >= first && clip < first + NAMES.length;
  await until('the new stick', () => isOurs(sights.at(-1)));
  const from = sights.length - 1;
  let touches = 0;
  while (showings(sights.slice(from)).length < count) {
    const [seen, { clip }] = [sights.length, sights.findLast(isOurs)];
    await sleep(DWELL_MS);
    if (isTouched) mouse.click(900, 650);
    touches += Number(isTouched ?? false);
    await until('the next picture', () =>
      sights.slice(seen).some((sight) => isOurs(sight) && sight.clip !== clip),
    );
  }
  return touches;
}

async function drive({ player, screen, sights, insert, pull, dataDir }) {
  const [mouse, deck] = [await plugInMouse(screen.display), cards()];
  const [samples, startMs] = [[], now()];
  let sampling;
  let [touches, idleScreens] = [0, 0];
  try {
    for (let stick = 0; stick < STICKS; stick++) {
      // Mostly the new stick goes in beside the old. Every third time the player is left with none.
      const isLeftEmpty = stick > 0 && stick % 3 === 0;
      if (isLeftEmpty) {
        pull(`stick ${stick - 1}`);
        await until('the idle screen', () => sights.at(-1).kind === 'other');
        idleScreens++;
      }
      const card = deck[stick % deck.length];
      insert(card.files, `stick ${stick}`);
      sampling ??= setInterval(() => samples.push(sample(player, dataDir)), SAMPLE_MS);
      touches += await playThrough(card, TRANSITIONS / STICKS + 1, sights, mouse);
      if (stick > 0 && !isLeftEmpty) pull(`stick ${stick - 1}`);
    }
  } finally {
    clearInterval(sampling);
    mouse.unplug();
  }
  const seen = sights.slice(sights.findIndex(({ kind }) => kind === 'marker'));
  const troubles = player.output.match(/(error|warning): .*|The stage stopped.*/g) ?? [];
  return { seen, samples, touches, troubles, idleScreens, minutes: (now() - startMs) / 60_000 };
}

export async function* soak() {
  const { seen, samples, touches, troubles, idleScreens, minutes } = await withPlayer(drive);
  const made = showings(seen).length - 1;
  const run = `${made} transitions, ${touches} touches and ${STICKS} sticks in ${minutes.toFixed(0)} minutes; ${troubles.length} problems`;
  yield row('The run', run, `${TRANSITIONS}; none`, made >= TRANSITIONS && !troubles.length);

  const black = seen.filter(({ kind }) => kind === 'black').length;
  for (const [index, { kind, at }] of seen.entries())
    if (kind === 'black')
      console.error(
        'Black among',
        seen
          .slice(Math.max(0, index - 4), index + 4)
          .map((one) => `${one.clip ?? one.kind}.${one.frame} ${(one.at - at).toFixed(0)} ms`),
      );
  const strange =
    seen.filter(({ kind }, at) => kind === 'other' && seen[at - 1].kind !== 'other').length - idleScreens;
  yield row('Black frames; others that no card has', `${black}; ${strange}`, 'none', !black && !strange);
  const stallMs = seen.slice(1).reduce((most, { at }, index) => Math.max(most, at - seen[index].at), 0);
  yield row(
    'Longest with no new picture',
    `${stallMs.toFixed(0)} ms`,
    `${BOUNDS.stallMs} ms`,
    stallMs <= BOUNDS.stallMs,
  );

  const all = (key, some = samples) => some.map((one) => one[key]);
  const [most, over] = [
    Math.max(...all('megabytes')),
    all('megabytes').filter((one) => one > BOUNDS.megabytes),
  ];
  const memory = `median ${median(all('megabytes')).toFixed(0)} MB; at most ${most.toFixed(0)} MB; ${over.length} of ${samples.length} samples over`;
  yield row('Memory', memory, `${BOUNDS.megabytes} MB`, !over.length);
  const fifth = Math.floor(samples.length / 5);
  for (const [what, key, bound, unit] of GROWTH) {
    const [early, late] = [samples.slice(fifth, 2 * fifth), samples.slice(-fifth)].map((some) =>
      median(all(key, some)),
    );
    const measured = `${early.toFixed(0)}${unit}; ${late.toFixed(0)}${unit}`;
    yield row(`${what}: second fifth; last`, measured, `${bound}${unit} more`, late - early <= bound);
  }
  const fifthsOf = (key) =>
    [0, 1, 2, 3, 4].map((at) => median(all(key, samples.slice(at * fifth, (at + 1) * fifth))));
  yield row(
    'Memory in each fifth, in MB',
    PARTS.map(([name]) => `${name} ${fifthsOf(name).map(Math.round).join(', ')}`).join('; '),
    `${GROWTH[0][2]} MB more in each`,
    PARTS.every(([name]) => fifthsOf(name)[4] - fifthsOf(name)[1] <= GROWTH[0][2]),
  );
  const logs = Math.max(...all('logMegabytes'));
  yield row('Logs', `${logs.toFixed(1)} MB`, `${BOUNDS.logMegabytes} MB`, logs <= BOUNDS.logMegabytes);
}
