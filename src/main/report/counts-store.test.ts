import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { EventLog } from '../store/event-log';
import { scratch } from '../testing/scratch';
import { CountsStore, readCounts } from './counts-store';

/** A run of the player. It ends as by a power cut, unless its store is saved. */
function run(dataDir) {
  const logged = [];
  const store = new CountsStore(dataDir, (event) => logged.push(event));
  const log = new EventLog(dataDir, expect.unreachable);
  onTestFinished(() => store.close());
  async function count(key, ...times) {
    for (const time of times.map(Date.parse)) {
      const event = { type: 'counter', section: 'User', key, value: time };
      log.write(event, time);
      store.onEvent(event, time);
    }
    await log.flushed();
  }
  return { store, count, logged };
}

const daysIn = async (dataDir) =>
  Object.fromEntries(
    (await readCounts(dataDir, expect.unreachable)).daily.map(({ key, days }) => [key, days]),
  );

it('keeps counts that the log no longer has', async () => {
  const dataDir = scratch();
  const { store, count } = run(dataDir);
  await count('Whale', '2031-11-30T23:59', '2031-12-01T00:00', '2031-12-01T09:00');
  await count('WHALE', '2031-12-01T10:00');
  await store.close();
  rmSync(join(dataDir, 'logs'), { recursive: true });
  expect(await daysIn(dataDir)).toEqual({ Whale: { '2031-11-30': 1, '2031-12-01': 3 } });
});

it('loses none to a power cut, and counts none twice', async () => {
  const dataDir = scratch();
  const first = run(dataDir);
  await first.count('Whale', '2031-12-01T09:00');
  await first.store.save();
  await first.count('Whale', '2031-12-01T10:00');
  const second = run(dataDir);
  await second.count('Whale', '2031-12-01T11:00');
  expect((await second.store.load()).monthly).toEqual([
    { section: 'User', key: 'Whale', months: { '2031-12': 3 } },
  ]);
  await second.store.save();
  expect(await daysIn(dataDir)).toEqual({ Whale: { '2031-12-01': 3 } });
});

it('counts none twice after the clock was set back', async () => {
  const dataDir = scratch();
  const { store, count } = run(dataDir);
  await count('Whale', '2031-12-02T09:00', '2031-12-01T09:00');
  await store.save();
  await count('Whale', '2031-12-01T10:00');
  expect(await daysIn(dataDir)).toEqual({ Whale: { '2031-12-01': 2, '2031-12-02': 1 } });
});

it('loses none that come after a save with a clock that was then set back', async () => {
  const dataDir = scratch();
  const { store, count } = run(dataDir);
  await count('Whale', '2031-12-02T09:00');
  await store.save();
  await count('Whale', '2031-12-01T09:00', '2031-12-01T10:00');
  expect(await daysIn(dataDir)).toEqual({ Whale: { '2031-12-01': 2, '2031-12-02': 1 } });
});

it('keeps a damaged file aside, and says so', async () => {
  const dataDir = scratch();
  writeFileSync(join(dataDir, 'counts.json'), '{"version":1,"coun');
  const { store, count, logged } = run(dataDir);
  await count('Whale', '2031-12-01T09:00');
  await store.save();
  expect(logged).toMatchObject([{ code: 'bad-counts' }]);
  expect(readdirSync(dataDir).join()).toContain('counts.damaged-');
  expect(await daysIn(dataDir)).toEqual({ Whale: { '2031-12-01': 1 } });
});

it('reads version 1', async () => {
  const dataDir = scratch();
  copyFileSync(new URL('../store/fixtures/counts-v1.json', import.meta.url), join(dataDir, 'counts.json'));
  expect(await daysIn(dataDir)).toEqual({ Whale: { '2031-11-30': 4, '2031-12-01': 9 } });
});
