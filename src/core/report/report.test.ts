import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Counts } from './counts';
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
  play('2031-12-24T01:00:00Z', '<script>x</script>.png'),
];

const COUNTS = new Counts([
  { section: 'User', key: '<i>K', days: { '2030-12-31': 1, '2031-01-01': 2, '2031-01-31': 3 } },
  { section: 'User', key: '=Whale', days: { '2031-03-01': 40 } },
]);

function tallyOf(lines, period, counts) {
  const tally = new Tally(period, counts);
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

it('charts files, days with the empty ones, and hours', () => {
  const page = reportPage(tallyOf(LINES), 'Asia/Tokyo');
  expect(rowsUnder(page, 'Plays by file')[0]).toBe('=1+1.mp4 2');
  expect(rowsUnder(page, 'Plays by day').map((row) => row.at(-1))).toEqual(['1', '2', '0', '1']);
  expect(rowsUnder(page, 'Plays by hour').filter((row) => !row.endsWith(' 0'))).toEqual([
    '0:00 to 0:59 2',
    '10:00 to 10:59 1',
    '23:00 to 23:59 1',
  ]);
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

it('leads with the counters by month, newest year first, and has them in the CSV', () => {
  const page = reportPage(tallyOf(LINES, {}, COUNTS), 'UTC');
  const [, first] = page.split('<h2>');
  const rows = first.match(/<tr>.*?<\/tr>/gs).map((row) => row.replace(/(<[^>]*>|\s)+/g, ' ').trim());
  expect(rows.map((row) => row.replace(/ Jan .*/, ''))).toEqual([
    ...['2031', '=Whale 40 40', '&#60;i&#62;K 5 5', 'All counters 5 40 45'],
    ...['2030', '&#60;i&#62;K 1 1', 'All counters 1 1'],
  ]);
  expect(tallyOf(LINES, { from: '2031-02-01', to: '2031-12-21' }, COUNTS).csv().split('\r\n')).toEqual([
    'day,hour,file,plays,section,counter,count',
    '2031-12-21,23,a b.png,1,,,0',
    `2031-03-01,,,0,User,"'=Whale",40`,
    '',
  ]);
});
