import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { scratch } from '../testing/scratch';
import { EventLog, readEventLog } from './event-log';

const FIXTURE = fileURLToPath(new URL('fixtures/events-v1.jsonl', import.meta.url));
const linesOf = (path) =>
  readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const shapeOf = (line) => ({ ...line, t: expect.any(Number), time: expect.stringMatching(/^\d{4}-.*Z$/) });

async function write(folder, events) {
  const complaints = [];
  const log = new EventLog(folder, (event) => complaints.push(event));
  for (const event of events) log.write(event);
  await log.flushed();
  return complaints;
}

it('writes the form of version 1, and adds to a log of that version', async () => {
  const [fresh, kept] = [scratch(), scratch({ 'logs/events.jsonl': FIXTURE })];
  for (const folder of [fresh, kept]) await write(folder, [{ type: 'play', file: 'intro.mpg' }]);
  const fixture = linesOf(FIXTURE);
  expect(linesOf(join(fresh, 'logs/events.jsonl'))).toEqual(fixture.map(shapeOf));
  expect(linesOf(join(kept, 'logs/events.jsonl'))).toEqual([...fixture, shapeOf(fixture[1])]);
});

it('stays bounded, and keeps the newest lines', async () => {
  const folder = scratch();
  await write(
    folder,
    Array.from({ length: 100_000 }, (_, n) => ({ type: 'print', text: `${n}`.padEnd(300) })),
  );
  const sizes = readdirSync(join(folder, 'logs')).map((name) => statSync(join(folder, 'logs', name)).size);
  expect(sizes).toHaveLength(4);
  expect(Math.max(...sizes)).toBeLessThan(6 * 2 ** 20);
  expect(linesOf(join(folder, 'logs/events.jsonl')).at(-1).text.trim()).toBe('99999');
});

it('complains once when it cannot write', async () => {
  const events = Array(3000).fill({ type: 'print', text: 'a' });
  expect(await write(scratch({ logs: Buffer.from('in the way') }), events)).toMatchObject([
    { code: 'log-unwritable' },
  ]);
});

it('reads back oldest first, and half a line left by a power cut spoils no other', async () => {
  const folder = scratch({ 'logs/events.2.jsonl': FIXTURE, 'logs/events.jsonl': Buffer.from('{"t":1,"ty') });
  await write(folder, [{ type: 'play', file: 'after.png' }]);
  const read = [];
  for await (const line of readEventLog(folder)) read.push(line && (line.file ?? line.type));
  expect(read).toEqual(['log', 'intro.mpg', undefined, 'after.png']);
});
