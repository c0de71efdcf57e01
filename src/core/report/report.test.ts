import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { reportPage } from './page';
import { Tally } from './tally';

beforeEach(() => vi.stubEnv('TZ', 'Asia/Tokyo'));
afterEach(() => vi.unstubAllEnvs());

const play = (time, file) => ({ t: 0, type: 'play', file, time });
const LINES = [
  { type: 'log', version: 1, time: '2031-12-21T00:00:00Z' },
  play('2031-12-21T14:59:00Z', 'a b.png'),
  play('2031-12-21T15:00:00Z', '=1+1.mp4'),
  play('2031-12-21T15:30:00Z', '=1+1.mp4'),
  undefined,
  play('never', 'x.png'),
  { type: 'counter', section: 'User', key: '<i>K', value: 9, time: '2031-12-24T01:00:00Z' },
  play('2031-12-24T01:00:00Z', '<script>x</script>.png'),
];

function tallyOf(lines, period) {
  const tally = new Tally(period);
  for (const line of lines) tally.add(line);
  return tally;
}

const rowsUnder = (page, title) =>
  [
    ...page
      .split(title)[1]
      .split('<h2>')[0]
      .matchAll(/<th scope="row">(.*?)<\/th><td class="count">(\d+)/g),
  ].map(([, label, count]) => `${label} ${count}`);

it('counts by local day, hour and file, with names as text', () => {
  expect(tallyOf(LINES).csv().split('\r\n')).toEqual([
    ...[
      'day,hour,file,plays',
      '2031-12-21,23,a b.png,1',
      `2031-12-22,0,"'=1+1.mp4",2`,
      '2031-12-24,10,<script>x</script>.png,1',
      '',
    ],
  ]);
});

it('charts files, days with the empty ones, hours and counters', () => {
  const page = reportPage(tallyOf(LINES), 'Asia/Tokyo');
  expect(rowsUnder(page, 'Plays by file')[0]).toBe('=1+1.mp4 2');
  expect(rowsUnder(page, 'Plays by day').map((row) => row.at(-1))).toEqual(['1', '2', '0', '1']);
  expect(rowsUnder(page, 'Plays by hour').filter((row) => !row.endsWith(' 0'))).toEqual([
    '0:00 to 0:59 2',
    '10:00 to 10:59 1',
    '23:00 to 23:59 1',
  ]);
  expect(rowsUnder(page, 'counters added')).toEqual(['&#60;i&#62;K (User) 1']);
  expect(page).toContain('could not be read: 2.');
  expect(page).not.toMatch(/<script|src=|href=/);
});

it('keeps to a period, and says so when there is nothing in it', () => {
  expect(tallyOf(LINES, { from: '2031-12-22', to: '2031-12-22' }).plays).toBe(2);
  expect(reportPage(tallyOf(LINES, { from: '2032-01-01' }), 'UTC')).toContain('No plays are in the log');
});

it('does not chart the years between a wrong clock and a right one', () => {
  const page = reportPage(
    tallyOf([play('1970-01-01T00:00:00Z', 'a'), play('2031-12-22T00:00:00Z', 'a')]),
    'UTC',
  );
  expect(rowsUnder(page, 'Plays by day')).toHaveLength(2);
});
