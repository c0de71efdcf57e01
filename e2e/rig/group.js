import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeCard } from './media.js';
import { set, startCommand, VITRINE } from './player.js';
import { startScreen } from './screen.js';
import { startSpeaker } from './speaker.js';
import { freeUdpPort } from './udp.js';

const CRYSTAL = fileURLToPath(new URL('other-crystal.cjs', import.meta.url));
/** Parts in a million, and how far the wall clock is out. */
const CRYSTALS = ['200 3600000', '0 0', '-200 -45000'];

/** Places for players of one group, each with a screen, clocks of its own and perhaps a speaker, or a host of a `lan`. */
export async function startGroup(count, { lan, hasSound = false, size = [640, 360], lookEveryMs = 3 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-group-'));
  const port = Math.min(await freeUdpPort(), 65_000);
  const places = [];
  for (let at = 0; at < count; at++) {
    const screen = await startScreen(...size, { lookEveryMs });
    const place = {
      screen,
      sights: await screen.watch(),
      speaker: hasSound ? await startSpeaker() : undefined,
      players: [],
    };
    place.dataDir = join(folder, `data${at}`);
    place.card = join(folder, `card${at}`);
    place.xdotool = (...args) =>
      execFileSync('xdotool', args, { env: { ...process.env, DISPLAY: screen.display } });
    place.play = (files, settings = {}) => {
      const card = writeCard(place.card, files ?? {});
      const own = { 'sync.group': 'hall', 'sync.port': port, 'network.lan': Boolean(lan), ...settings };
      const env = {
        DISPLAY: screen.display,
        NODE_OPTIONS: `--require ${CRYSTAL}`,
        OTHER_CRYSTAL: CRYSTALS[at % 3],
        ...place.speaker?.env,
      };
      const command = [...(lan?.hosts[at].command ?? []), process.execPath, VITRINE];
      place.player = startCommand(['play', card, '--data-dir', place.dataDir, ...set(own)], env, {
        command,
      });
      place.players.push(place.player);
      return place.player;
    };
    places.push(place);
  }
  return Object.assign(places, {
    port,
    /** Those whose last word is that they lead. */
    leaders: () =>
      places.filter(
        ({ player }) =>
          player?.child.exitCode === null &&
          !player.child.signalCode &&
          player.output.match(/this player \w+/g)?.at(-1) === 'this player leads',
      ),
    async close() {
      for (const { players, screen, speaker } of places) {
        for (const player of players) await player.close();
        await Promise.all([screen.close(), speaker?.close()]);
      }
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  });
}

/**
 * Looks at all the screens at once, every few milliseconds between those times. Gives by how many frames the furthest two
 * differ at each look. `lengths` has the frames of each clip that plays in turn, by its number on any screen.
 */
export function differences(allSights, from, to, lengths, { everyMs = 7, clipOf = (clip) => clip } = {}) {
  const order = Object.keys(lengths).map(Number);
  const total = order.reduce((sum, clip) => sum + lengths[clip], 0);
  const startOf = (clip) => order.slice(0, order.indexOf(clip)).reduce((sum, one) => sum + lengths[one], 0);
  const [cursors, found] = [allSights.map(() => 0), []];
  for (let time = from; time < to; time += everyMs) {
    const places = allSights.map((sights, at) => {
      while (sights[cursors[at] + 1]?.at <= time) cursors[at]++;
      const { kind, clip, frame } = sights[cursors[at]];
      return kind === 'marker' && clipOf(clip) in lengths ? startOf(clipOf(clip)) + frame : NaN;
    });
    const apart = places.flatMap((a) =>
      places.map((b) => Math.min(Math.abs(a - b), total - Math.abs(a - b))),
    );
    found.push(apart.some(Number.isNaN) ? Infinity : Math.max(...apart));
  }
  return found;
}
