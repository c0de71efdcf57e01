import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchBrowser } from '../e2e/rig/browser.js';
import { fleetPage, logInTo, startFleetCommand } from '../e2e/rig/fleet.js';
import { startLan } from '../e2e/rig/lan.js';
import { clip, still, text, writeCard } from '../e2e/rig/media.js';
import { listenTo, startMosquitto } from '../e2e/rig/mosquitto.js';
import { set, startCommand, vitrine } from '../e2e/rig/player.js';
import { startScreen } from '../e2e/rig/screen.js';
import { interruptions, showings, shows } from '../e2e/rig/showings.js';
import { now, until } from '../e2e/rig/wait.js';
import { median, row, spread } from './figures.js';
import { withPlayer } from './session.js';

const POLL_SECONDS = 5;

async function inFolder(measure) {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-bench-'));
  return measure(folder).finally(() => rmSync(folder, { recursive: true }));
}

/** Gives `measure` a player that is enrolled in a fleet, and a way to publish more files to it. */
const withChannel = (measure, settings) =>
  inFolder(async (folder) => {
    const fleet = await startFleetCommand(folder);
    const office = await logInTo(fleet.url, fleet.password);
    await office.ask('add-channel', { channel: 'foyer' });
    const card = join(folder, 'card');
    async function publish(files) {
      const args = [writeCard(card, files), join(fleet.root, 'foyer'), '--key', fleet.keyFile];
      const command = startCommand(['publish', ...args, '--data-dir', join(folder, 'office')]);
      if (await command.ended) throw new Error(command.output);
    }
    return withPlayer(async (given) => {
      vitrine([...(await office.enrol('left', 'foyer')), '--data-dir', given.dataDir]);
      return measure({ ...given, publish, office, card });
    }, settings).finally(() => fleet.command.close());
  });

export async function* publishing() {
  for (const [name, isNudged, limitMs] of [
    [`looking every ${POLL_SECONDS} s`, false, POLL_SECONDS * 1000 + 3000],
    ['nudged over MQTT', true, 5000],
  ]) {
    const measure = async ({ publish, sights, dataDir }) => {
      if (!isNudged) vitrine(['settings', 'unset', 'mqtt.url', '--data-dir', dataDir]);
      const times = [];
      for (let id = 1; id <= 6; id++) {
        const [picture, startMs] = [still(id), now()];
        await publish({ 'a.png': picture });
        await shows(sights, id);
        times.push(sights.at(-1).at - startMs);
        await sleep(id * 700);
      }
      return { times: times.slice(1), black: interruptions(sights).length };
    };
    const { times, black } = await withChannel(
      measure,
      isNudged ? {} : { 'content.everySeconds': POLL_SECONDS },
    );
    yield row(
      `From starting to publish to the new picture, ${name}`,
      `${spread(times)}, ${black} black`,
      `${limitMs} ms`,
      Math.max(...times) <= limitMs && !black,
    );
  }
}

export async function* largeDownload() {
  const megabytesIn = (folder) => parseInt(execFileSync('du', ['-sk', folder])) / 1024;
  const film = { 'autoplay.bsp': text('a.mp4'), 'a.mp4': clip(1, { frames: 300 }), 'b.png': still(2) };
  yield* await withChannel(async ({ publish, sights, player, card, dataDir, office }) => {
    await publish(film);
    await shows(sights, 1);
    for (let part = 0; part < 40; part++)
      appendFileSync(join(card, `large-${part % 4}.bin`), randomBytes(50_000_000));
    await publish({});
    const [from, memory] = [sights.length, []];
    while (!/Revision 2 .* has arrived/.test(player.output))
      memory.push(await sleep(1000).then(player.megabytes));
    const frames = showings(sights.slice(from)).flatMap((one) => one.frames);
    const share = (100 * frames.length) / (1 + Math.round((frames.at(-1).at - frames[0].at) * 0.03));
    const [early, late] = [memory.slice(10, 30), memory.slice(-20)].map(median);

    const store = join(dataDir, 'content-v1');
    const playsRevision = (revision) =>
      until(
        'the revision',
        async () => (await sleep(100), (await office.player('left')).health.revision === revision),
      );
    const sentBytes = () => Number(/^\s*lo:\s*(\d+)/m.exec(readFileSync('/proc/net/dev', 'utf8'))[1]);
    await playsRevision(2);
    const before = [megabytesIn(store), sentBytes()];
    await publish({ 'b.png': still(3) });
    await player.says(/Revision 3 .* has arrived/);
    const [stored, fetched] = [(megabytesIn(store) - before[0]) * 1024, (sentBytes() - before[1]) / 1024];
    const picture = megabytesIn(still(3)) * 1024;
    return [
      row(
        `Frames shown during a download of 2 GB, which took ${memory.length} s`,
        `${share.toFixed(1)}%`,
        '99%',
        share >= 99,
      ),
      row(
        'Memory, early and late in it',
        `${early.toFixed(0)} and ${late.toFixed(0)} MB`,
        'within 25 MB',
        late - early < 25,
      ),
      row(
        `One changed picture of ${picture} kB in that card: all traffic, and growth of the store`,
        `${fetched.toFixed(0)} kB and ${stored.toFixed(0)} kB`,
        'the picture and the manifest',
        Math.max(fetched, stored) < picture + 50,
      ),
    ];
  });
}

/** The fleet cannot be reached from outside its namespace, so this asks it from within. */
const HEAR_DARK = `
  const { logInTo } = await import(${JSON.stringify(new URL('../e2e/rig/fleet.js', import.meta.url).href)});
  const office = await logInTo(process.argv[1], process.argv[2]);
  console.log((await office.enrol('left')).join(' '));
  for (;;) {
    console.log((await office.player('left')).health.online ? 'lit' : 'dark');
    await new Promise((resolve) => setTimeout(resolve, 100));
  }`;

export async function* goingDark() {
  yield* await inFolder(async (folder) => {
    const [lan, screen] = await Promise.all([startLan(2), startScreen()]);
    const [office, hall] = lan.hosts;
    const within = (host, ...words) => ({ command: [...host.command, process.execPath, ...words] });
    const vitrineIn = (host) => within(host, new URL('../bin/vitrine.js', import.meta.url).pathname);
    const fleet = await startFleetCommand(folder, ['--listen', office.address], vitrineIn(office));
    const watcher = startCommand(
      [fleet.url, fleet.password],
      {},
      within(office, '--input-type=module', '-e', HEAR_DARK),
    );
    const [, url] = await watcher.says(/join (\S+)/);
    const args = [
      writeCard(join(folder, 'card'), { 'a.png': still(1) }),
      '--data-dir',
      join(folder, 'data'),
      ...set({ 'mqtt.url': url, 'player.name': 'left' }),
    ];
    const player = startCommand(['play', ...args], { DISPLAY: screen.display }, vitrineIn(hall));
    async function timeToDark(fault) {
      await watcher.says(/lit\n$/, 60_000);
      const startMs = now();
      await fault();
      await watcher.says(/dark\n$/, 200_000);
      // The page asks once a second.
      return (now() - startMs) / 1000 + 1;
    }
    try {
      const pulled = await timeToDark(() => (hall.side = 1));
      hall.side = 0;
      const killed = await timeToDark(() => player.kill());
      return [
        row('A killed player shows as dark', `${killed.toFixed(1)} s`, '5 s', killed <= 5),
        row('One whose cable is pulled', `${pulled.toFixed(0)} s`, '90 s', pulled <= 90),
      ];
    } finally {
      for (const one of [player, watcher, fleet.command, lan, screen]) await one.close();
    }
  });
}

/** Each has a connection of its own, shows another slide every 10 s, and answers for a screenshot. */
async function simulate(broker, name, number, picture) {
  const { client, close } = await listenTo(broker.urlOf(name), `vitrine/${name}/command`);
  const tell = () =>
    client.publish(
      `vitrine/${name}/status`,
      JSON.stringify({
        ...{
          online: true,
          screen: number % 100 ? 'playing' : 'idle',
          card: 'Foyer, revision 4',
          revision: 4,
          version: '0.1.0',
        },
        ...{
          playing: `slide-${Date.now() % 97}.jpg`,
          problems: [],
          addresses: ['10.0.0.1'],
          freeDiskBytes: 5e10,
          uptimeSeconds: 9000,
        },
        content: { url: 'http://office/foyer', newest: 4 },
      }),
      { qos: 1, retain: true },
    );
  client.on('message', () => client.publish(`vitrine/${name}/screenshot`, picture));
  tell();
  let timer = setTimeout(() => (timer = setInterval(tell, 10_000)), (number * 613) % 10_000);
  return () => (clearInterval(timer), close());
}

const withPlayers = (count, browser) =>
  inFolder(async (folder) => {
    const names = Array.from({ length: count }, (_, number) => `screen-${number}`);
    const broker = await startMosquitto(folder, { users: names });
    const picture = readFileSync(still(1, { extension: 'jpg', size: '480x270' }));
    const ends = [];
    for (const [number, name] of names.entries()) ends.push(await simulate(broker, name, number, picture));
    const fleet = await startFleetCommand(folder, ['--mqtt', broker.urlOf('office')]);
    const { page } = await fleetPage(browser, fleet);
    const timed = async (work) => {
      const startMs = now();
      await work();
      return now() - startMs;
    };
    const [opens, finds] = [[], []];
    await sleep(10_000);
    const before = fleet.command.processes()[0].processorSeconds;
    await sleep(20_000);
    const load = 5 * (fleet.command.processes()[0].processorSeconds - before);
    for (let times = 1; times <= 5; times++) {
      opens.push(
        await timed(() =>
          page.reload().then(() =>
            page
              .getByRole('button', {
                name: `${count - count / 100} playing`.replace(/(\d)(\d{3})/, '$1,$2'),
              })
              .waitFor(),
          ),
        ),
      );
      const name = `screen-${count - times}`;
      finds.push(
        await timed(() =>
          page
            .getByLabel('Find a player')
            .fill(name)
            .then(() =>
              page.waitForFunction((one) => document.querySelector('.tile').dataset.name === one, name),
            ),
        ),
      );
    }
    const megabytes = fleet.command.megabytes();
    await Promise.all([page.close(), fleet.command.close(), ...ends.map((end) => end())]);
    await broker.stop();
    return { opens, finds, load, megabytes };
  });

export async function* largeFleet() {
  const browser = await launchBrowser();
  const [few, many] = [await withPlayers(100, browser), await withPlayers(1000, browser)];
  await browser.close();
  yield row(
    '1,000 players on Mosquitto: the page opens',
    spread(many.opens),
    '2000 ms',
    Math.max(...many.opens) <= 2000,
  );
  yield row('A search of them', spread(many.finds), '200 ms', median(many.finds) <= 200);
  yield row(
    "The fleet's share of a core and its memory, for 100 and for 1,000",
    `${few.load.toFixed(1)}% and ${many.load.toFixed(1)}%; ${few.megabytes.toFixed(0)} and ${many.megabytes.toFixed(0)} MB`,
    'at most ten times',
    many.load <= 10 * few.load && many.megabytes <= 10 * few.megabytes,
  );
}
