import { cpus } from 'node:os';
import { clicks, hammering, scriptClicks } from './clicks.js';
import { filmsChecked, largeCardsChecked, yearSimulated } from './commands.js';
import { floods, messages, rawSound, replugging } from './devices.js';
import { faultSoak } from './fault-soak.js';
import { firstPicture, idleScreen, largeCards, longScripts } from './first-picture.js';
import { goingDark, largeDownload, largeFleet, publishing } from './fleet.js';
import { groupWeek } from './group-week.js';
import { fields, heavyVideo } from './heavy-video.js';
import { watchHostShare } from './host-share.js';
import { groupClicks, groupFaults, groupLoad, lateStarts, loopsInStep, mpvTogether } from './in-step.js';
import { kills } from './kills.js';
import { longFilms } from './long-films.js';
import { memory, scriptMemory, sync } from './long-runs.js';
import { pageClicks, pageVisits } from './pages.js';
import { PLAYERS } from './peers/players.js';
import { sideBySide } from './peers/side-by-side.js';
import { recovery } from './recovery.js';
import { busyScripts, interpreter } from './scripts.js';
import { changesOfKind, scriptSeams, seams } from './seams.js';
import { slidesWithMusic } from './slides.js';
import { soak } from './soak.js';
import { studio, studioEdits } from './studio.js';
import { cues, languageChanges } from './visitors.js';
import { zones } from './zones.js';

const PARTS = {
  peers: sideBySide,
  seams,
  kinds: changesOfKind,
  start: firstPicture,
  pull: idleScreen,
  '1080i': heavyVideo,
  fields,
  slides: slidesWithMusic,
  zones,
  'page-clicks': pageClicks,
  'page-visits': pageVisits,
  languages: languageChanges,
  cues,
  sync,
  'in-step': loopsInStep,
  'late-start': lateStarts,
  'group-faults': groupFaults,
  'group-clicks': groupClicks,
  'group-load': groupLoad,
  'group-week': groupWeek,
  'mpv-together': mpvTogether,
  publishing,
  download: largeDownload,
  dark: goingDark,
  fleet: largeFleet,
  memory,
  large: largeCards,
  clicks,
  hammer: hammering,
  check: largeCardsChecked,
  'check-films': filmsChecked,
  year: yearSimulated,
  kills,
  recovery,
  messages,
  floods,
  replug: replugging,
  ac3: rawSound,
  'script-speed': interpreter,
  'script-start': longScripts,
  'script-load': busyScripts,
  'script-memory': scriptMemory,
  'script-seams': scriptSeams,
  'script-clicks': scriptClicks,
  studio,
  'studio-edits': studioEdits,
  'long-films': longFilms,
  soak,
  'fault-soak': faultSoak,
};

/** These, and the soaks, run only when they are named. */
const LONG = ['in-step', 'group-week'];
const HARMLESS_HOST_PERCENT = 3;

const names =
  process.argv.length > 2
    ? process.argv.slice(2)
    : Object.keys(PARTS).filter((name) => !name.endsWith('soak') && !LONG.includes(name));
if (!names.every((name) => name in PARTS)) {
  console.error(`The parts of the benchmark are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}`);
let lastColumns;
for (const name of names) {
  const hostShare = watchHostShare();
  for await (const { what, measured, target, isMet } of PARTS[name]()) {
    const columns = ['', ...(Array.isArray(measured) ? PLAYERS : ['Measured']), 'Target', ''];
    if (columns.length !== lastColumns)
      console.log(`\n| ${columns.join(' | ')} |\n|${'---|'.repeat(columns.length)}`);
    lastColumns = columns.length;
    console.log(`| ${[what, measured, target, isMet ? 'met' : '**missed**'].flat().join(' | ')} |`);
    if (name.endsWith('soak') && !isMet) process.exitCode = 1;
  }
  if (hostShare() > HARMLESS_HOST_PERCENT)
    console.error(
      `The host took ${hostShare().toFixed(0)}% of the processor during ${name}, so its times are too long.`,
    );
}
