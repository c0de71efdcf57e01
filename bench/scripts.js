import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { clip, text, writeCard } from '../e2e/rig/media.js';
import { VITRINE } from '../e2e/rig/player.js';
import { shows } from '../e2e/rig/showings.js';
import { now } from '../e2e/rig/wait.js';
import { smoothness } from './devices.js';
import { each, median, row } from './figures.js';
import { PROGRAMS } from './programs.js';
import { withPlayer } from './session.js';

const BRS = createRequire(import.meta.url).resolve('@rokucommunity/brs/bin/cli.js');
const WATCH_MS = 15_000;
const TICKS_A_SECOND = 100;

/** The median time of a whole command on a card with this script, and what it printed last. */
function timed(source, argsFor, rounds = 3) {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-bench-'));
  const card = writeCard(join(folder, 'card'), { 'autorun.brs': Buffer.from(source) });
  const runs = Array.from({ length: rounds }, () => {
    const start = now();
    const { status, stdout, stderr } = spawnSync(process.execPath, argsFor(card, join(folder, 'data')), {
      encoding: 'utf8',
      cwd: card,
    });
    if (status) throw new Error(stdout + stderr);
    return { ms: now() - start, last: stdout.trim().split(/\s+/).at(-1) };
  });
  rmSync(folder, { recursive: true });
  return { ms: median(runs.map(({ ms }) => ms)), last: runs[0].last };
}

const ours = (command) => (card, dataDir) => [VITRINE, command, card, '--data-dir', dataDir];
const theirs = () => [BRS, 'autorun.brs'];

export function* interpreter() {
  const idle = [ours('simulate'), theirs].map((args) => timed('sub main()\nend sub', args, 5).ms);
  for (const [name, program] of Object.entries(PROGRAMS)) {
    const [our, their] = [ours('simulate'), theirs].map((args) => timed(program(2), args));
    if (our.last !== their.last) throw new Error(`${name} gave ${our.last}, and in brs ${their.last}`);
    const times = [our.ms - idle[0], their.ms - idle[1]];
    const ratio = times[1] / times[0];
    yield row(
      `Script ${name}: Vitrine; brs`,
      `${each(times)}: ${ratio.toFixed(0)} times as fast`,
      '5 times',
      ratio >= 5,
    );
  }

  const lines = (count) =>
    Array.from(
      { length: count / 4 },
      (_, n) =>
        `label${n}:\nif a${n % 100} > ${n} then goto label${n}\nk = {n: ${n}, s: "x" + str(${n})}\nprint k.n; f(k.s)`,
    );
  const empty = timed('? 1', ours('check'), 5).ms;
  const times = [10_000, 100_000].map(
    (count) => timed(`${lines(count).join('\n')}\nfunction f(s)\nend function`, ours('check')).ms - empty,
  );
  yield row(
    'Compiling a script of 10,000 lines; of 100,000',
    each(times),
    'at most 10 times',
    times[1] <= 10 * times[0],
  );
}

/** Of the player's main process, which has the script's thread. */
function processorSeconds(player) {
  const { pid } = player
    .processes()
    .find(
      ({ command }) => /electron/.test(command) && !/--type=/.test(command) && !command.includes(VITRINE),
    );
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .split(') ')[1]
    .split(' ')
    .slice(11, 13)
    .map(Number);
  return (user + system) / TICKS_A_SECOND;
}

const LOOPS = {
  waits: 'wait(0, port)',
  'polls `GetMessage`': 'while true : msg = port.GetMessage() : end while',
  spins: 'while true : end while',
  'prints for ever': 'while true : print "a line of text" : end while',
};

const underFilm = (...lines) => ({
  'a.mp4': clip(1, { frames: 300 }),
  'autorun.brs': text(
    'port = CreateObject("roMessagePort") : v = CreateObject("roVideoPlayer")',
    'v.SetLoopMode(true) : v.PlayFile("a.mp4")',
    ...lines,
  ),
});

export async function* busyScripts() {
  for (const [name, loop] of Object.entries(LOOPS)) {
    const { said, share, load } = await withPlayer(async ({ insert, sights, player }) => {
      insert(underFilm(loop));
      await shows(sights, 1);
      await sleep(2000);
      const [from, before] = [now(), processorSeconds(player)];
      await sleep(WATCH_MS);
      return {
        ...smoothness(sights, from),
        load: (100_000 * (processorSeconds(player) - before)) / (now() - from),
      };
    });
    const isIdle = name.startsWith('polls');
    yield row(
      `Video under a script that ${name}`,
      `${said}; the main process takes ${load.toFixed(0)}% of a core`,
      isIdle ? 'smooth; no busy core' : 'smooth',
      share >= 99 && (!isIdle || load < 10),
    );
  }

  const turns = [
    'n = 0 : sleep(5000) : print "turn"',
    'top:',
    'port.PostMessage({n: n})',
    'for each msg in port',
    'n = n + 1',
    'if n mod 2000000 = 0 then print "turn" + stri(n)',
    'if n < 10000000 then goto top',
    'wait(0, port)',
    'next',
  ];
  const [seconds, ...megabytes] = await withPlayer(async ({ insert, player }) => {
    insert(underFilm(...turns));
    await player.says(/print: turn/);
    const [start, sizes] = [now(), []];
    for (const turn of [2, 4, 6, 8, 10])
      sizes.push(await player.says(new RegExp(`turn ${turn}000000`)).then(() => player.megabytes()));
    return [(now() - start) / 1000, ...sizes];
  });
  const measured = `${megabytes.map((size) => size.toFixed(0)).join(', ')} MB at each 2 million; ${seconds.toFixed(0)} s`;
  yield row(
    '10 million turns of a GOTO event loop',
    measured,
    'flat',
    megabytes.at(-1) < 1.05 * megabytes[0],
  );
}
