import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { median, percentile, row } from './figures.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const [PLAYERS, DAYS, SEED] = [100, Number(process.env.DAYS ?? 7), Number(process.env.SEED ?? 1)];
const LOOK_MS = 10_000;
const LOOKS_AN_HOUR = 360;
/** Ethernet, IP and UDP. */
const HEADER_BYTES = 42;
const SHOW = {
  ...{ card: 4e9, screen: 0, entry: 4e9, lights: [], activeAt: 0 },
  marks: [
    { part: 'line', layer: 0, nth: 3, next: 4, since: 1.9e12 + 0.123, name: 4e9, more: [5, 0, 2e9, 4e9] },
  ],
  clips: [{ layer: 0, zeroAt: 1.9e12 + 0.123, lengthMs: 120_000, pausedAt: null }],
};

async function loadSources() {
  const contents =
    "export * from './src/core/testing/simulated-group.js'; export * from './src/main/sync/packets.ts';";
  const outfile = join(ROOT, '.cache', 'group-week.mjs');
  await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile,
  });
  return import(outfile);
}

/** Each hour a player restarts, and every sixth hour that is the leader. Once a day a third are cut off for a minute. */
export async function* groupWeek() {
  const { simulatedGroup, pack } = await loadSources();
  const group = simulatedGroup({ seed: SEED, loss: 0.1, jitterMs: 20 });
  const [sent, sizes] = [{}, {}];
  group.onSend = (message) => {
    const { type } = message;
    sent[type] = (sent[type] ?? 0) + 1;
    if (sent[type] % 1000 === 1)
      sizes[type] = pack(message, { group: 'hall', key: '' }).length + HEADER_BYTES;
    // These only fill the operator's list, and would be nine tenths of the work.
    return type === 'hello' ? 'dropped' : 'carried';
  };
  const start = () => group.join().member.setShow(SHOW);
  for (let count = 0; count < PLAYERS; count++) start();
  group.wait(LOOK_MS);
  const [spreads, takeOvers, healings] = [[], [], []];
  const untilOneLeads = () => {
    const from = group.time.now;
    const isOne = () =>
      group.leaders().length === 1 &&
      group.players().every(({ member }) => member.leaderId === group.leaders()[0].id);
    while (!isOne()) group.wait(50);
    return group.time.now - from;
  };
  let [leader, unasked] = [group.leaders()[0], 0];
  for (let hour = 1; hour <= 24 * DAYS; hour++) {
    for (let look = 0; look < LOOKS_AN_HOUR; look++) {
      group.wait(LOOK_MS);
      spreads.push(group.spreadMs());
      unasked += Number(leader !== (leader = group.leaders()[0]));
    }
    (hour % 6 ? group.players().find((one) => one !== leader) : leader).leave();
    if (hour % 6 === 0) takeOvers.push(untilOneLeads());
    start();
    for (const side of hour % 24 ? [] : [1, 0]) {
      for (const player of group.players().slice(-33)) player.side = side;
      if (side) group.wait(60_000);
      else healings.push(untilOneLeads());
    }
    group.wait(LOOK_MS);
    [leader] = group.leaders();
  }
  const most = spreads.reduce((a, b) => Math.max(a, b));
  const apart = `median ${median(spreads).toFixed(1)} ms; 99th percentile ${percentile(spreads, 0.99).toFixed(1)} ms; at most ${most.toFixed(1)} ms`;
  yield row(
    `${PLAYERS} simulated players for ${DAYS} days: their two furthest clocks`,
    apart,
    'one frame',
    most <= 33,
  );
  const [takeOver, healing] = [takeOvers, healings].map((times) => Math.max(0, ...times));
  const leaders = `${takeOver.toFixed(0)} ms after ${takeOvers.length} kills; ${healing.toFixed(0)} ms after ${healings.length} splits; ${unasked} other changes`;
  yield row('Until all follow one leader, at most', leaders, '3 s; 5 s', takeOver <= 3000 && healing <= 5000);
  const seconds = group.time.now / 1000;
  const sum = (of) => Object.keys(sent).reduce((total, type) => total + of(type), 0) / seconds;
  yield row(
    'Their traffic',
    `${sum((type) => sent[type]).toFixed(0)} packets and ${(sum((type) => sent[type] * sizes[type]) / 1000).toFixed(0)} kB a second`,
    'stated',
    true,
  );
}
