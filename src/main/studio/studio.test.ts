import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { clip, still, text } from '../../../e2e/rig/media.js';
import { thumbnailId } from '../../core/studio/messages';
import { eventually } from '../devices/testing/bench';
import { MediaEngine } from '../media/media-engine';
import { DEFAULT_SETTINGS } from '../settings/settings-table';
import { link, needsLinux } from '../testing/needs';
import { scratch } from '../testing/scratch';
import { startStudio } from './studio';

const TABLE = text('EVENTS,,button:0', 'STATE,a.png', 'STATE,b.mp4');
const media = () => ({ 'a.png': still(1, { size: '320x180' }), 'b.mp4': clip(2, { size: '320x180' }) });
const routeOf = (url) => `${url.replace('http', 'ws')}studio`;

async function open(files) {
  const [root, dataDir] = [scratch({ ...media(), ...files }), scratch()];
  // Named through a link, as a desktop's shortcut to a stick is.
  const named = process.platform === 'win32' ? root : join(dataDir, 'link');
  if (named !== root) link(root, named);
  const studio = await startStudio(named, {
    dataDir,
    port: 0,
    engine: new MediaEngine(dataDir, () => DEFAULT_SETTINGS, expect.unreachable),
  });
  onTestFinished(() => studio.close());
  const socket = new WebSocket(routeOf(studio.url), { origin: new URL(studio.url).origin });
  const told = [];
  socket.on('message', (data) => told.push(JSON.parse(data)));
  const last = (wanted) => told.findLast(({ type }) => type === wanted);
  await eventually(() => expect(last('card')).toBeDefined());
  async function ask(card) {
    const before = last('answer');
    socket.send(JSON.stringify({ card }));
    await eventually(() => expect(last('answer')).not.toBe(before));
    return last('answer').refusal;
  }
  const save = (file = 'autoplay.csv') =>
    ask({
      do: 'save',
      file,
      stamp: last('card').card.sources[0].stamp,
      cells: [{ line: 2, column: 3, text: 'b.mp4' }],
    });
  return { ...studio, root, ask, save, card: () => last('card').card, table: join(root, 'autoplay.csv') };
}

it('answers only its own page, at its own address, with the token', async () => {
  const { url } = await open({ 'autoplay.csv': TABLE });
  const { origin } = new URL(url);
  const thumbnail = `${url}media/${thumbnailId('b.mp4')}`;
  const statusOf = async (address, headers) =>
    (await once(get(address, { headers }), 'response'))[0].resume().statusCode;
  expect(await statusOf(thumbnail)).toBe(200);
  expect(await statusOf(thumbnail, { Host: 'example.test' })).toBe(403);
  expect(await statusOf(thumbnail, { Origin: 'http://example.test' })).toBe(403);
  expect(await statusOf(`${origin}/`)).toBe(403);
  for (const [address, from] of [
    [`${origin}/wrong/`, origin],
    [url, 'http://example.test'],
    [url, undefined],
  ])
    await expect(once(new WebSocket(routeOf(address), { origin: from }), 'open')).rejects.toThrow('403');
});

it('reads and writes nothing outside the card, and no file but its table', async () => {
  const outside = scratch({ 'secret.png': still(3, { size: '320x180' }), 'other.csv': TABLE });
  const { url, root, save, card, table } = await open({ 'autoplay.csv': TABLE, 'notes.csv': TABLE });
  link(join(outside, 'secret.png'), join(root, 'link.png'));
  writeFileSync(table, `${TABLE}STATE,link.png\n`);
  await eventually(() => expect(card().problems.map(({ code }) => code)).toContain('outside-card'));
  for (const file of ['link.png', join(outside, 'secret.png'), `../${basename(outside)}/secret.png`])
    expect((await fetch(`${url}media/${thumbnailId(file)}`)).status).toBe(404);
  for (const file of ['notes.csv', join(outside, 'other.csv')])
    expect(await save(file)).toContain('not a table of this card');
});

it('keeps a file’s mode, and refuses one that is locked, read-only, or changed before an undo', async () => {
  needsLinux('flock and file modes');
  const { save, ask, table, root } = await open({ 'autoplay.csv': TABLE });
  const holder = spawn('flock', [table, 'cat']);
  holder.stdin.write('held');
  await once(holder.stdout, 'data');
  expect(await save()).toContain('another program has it open');
  holder.stdin.end();
  await once(holder, 'exit');
  chmodSync(table, 0o444);
  expect(await save()).toContain('read-only');
  chmodSync(table, 0o640);
  expect([await save(), statSync(table).mode & 0o777, readdirSync(root).length]).toEqual([null, 0o640, 3]);
  writeFileSync(table, 'by hand');
  expect([await ask({ do: 'undo' }), readFileSync(table, 'utf8')]).toEqual([
    expect.stringContaining('changed meanwhile'),
    'by hand',
  ]);
});

it('starts a control file, but never over one, whatever its case, and can take that back', async () => {
  const { ask, root, card } = await open({ 'AUTOPLAY.CSV': text('my draft') });
  expect(await ask({ do: 'start-from-folder', kind: 'table' })).toContain('there already');
  expect([await ask({ do: 'start-from-folder', kind: 'playlist' }), card().shows[0].file]).toEqual([
    null,
    'autoplay.bsp',
  ]);
  expect(await ask({ do: 'undo' })).toBeNull();
  expect(readdirSync(root).sort()).toEqual(['AUTOPLAY.CSV', 'a.png', 'b.mp4']);
});

it('does not write a workbook', async () => {
  const workbook = fileURLToPath(new URL('../../core/table/fixtures/libreoffice.xlsx', import.meta.url));
  const { save, card, root } = await open({ 'autoplay.xlsx': workbook });
  expect([card().sources[0].isWorkbook, await save('autoplay.xlsx')]).toEqual([
    true,
    expect.stringContaining('was not changed'),
  ]);
  expect(readFileSync(join(root, 'autoplay.xlsx'))).toEqual(readFileSync(workbook));
});
