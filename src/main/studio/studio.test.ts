import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  chmodSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { get, request } from 'node:http';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { clip, still, text } from '../../../e2e/rig/media.js';
import { thumbnailId } from '../../core/studio/messages';
import { eventually } from '../devices/testing/bench';
import { DiskVolume } from '../drives/disk-volume';
import { MediaEngine } from '../media/media-engine';
import { DEFAULT_SETTINGS } from '../settings/settings-table';
import { link, needsLinux } from '../testing/needs';
import { scratch } from '../testing/scratch';
import { writeToStick } from './stick-writer';
import { startStudio } from './studio';

const TABLE = text('EVENTS,,button:0', 'STATE,a.png', 'STATE,b.mp4');
const media = () => ({ 'a.png': still(1, { size: '320x180' }), 'b.mp4': clip(2, { size: '320x180' }) });
const routeOf = (url) => `${url.replace('http', 'ws')}studio`;

async function open(files, onStick = {}) {
  const [root, dataDir, sticks] = [scratch({ ...media(), ...files }), scratch(), scratch(onStick)];
  // Named through a link, as a desktop's shortcut to a stick is.
  const named = process.platform === 'win32' ? root : join(dataDir, 'link');
  if (named !== root) link(root, named);
  const studio = await startStudio(named, {
    dataDir,
    port: 0,
    engine: new MediaEngine(
      dataDir,
      () => ({ ...DEFAULT_SETTINGS, 'drives.watch': sticks }),
      expect.unreachable,
    ),
  });
  onTestFinished(() => studio.close());
  const socket = new WebSocket(routeOf(studio.url), { origin: new URL(studio.url).origin });
  const told = [];
  socket.on('message', (data) => told.push(JSON.parse(data)));
  const last = (wanted) => told.findLast(({ type }) => type === wanted);
  await eventually(() => expect(last('card')).toBeDefined());
  async function answerTo(message) {
    const id = told.length;
    socket.send(JSON.stringify({ id, ...message }));
    await eventually(() => expect(last('answer')?.id).toBe(id));
    return last('answer').answer;
  }
  const ask = async (card) => (await answerTo({ card })).refusal ?? null;
  const save = (file = 'autoplay.csv') => {
    const steps = [{ do: 'set', line: 2, column: 3, text: 'b.mp4' }];
    return ask({
      do: 'edit',
      label: 'led on',
      changes: [{ file, stamp: last('card').card.sources[0].stamp, steps }],
    });
  };
  async function upload(wish, body = 'new', headers = { Origin: new URL(studio.url).origin }) {
    const asked = request(`${studio.url}upload?${new URLSearchParams(wish)}`, {
      method: 'PUT',
      headers,
      agent: false,
    });
    const [answer] = await once(asked.on('error', () => undefined).end(body), 'response');
    return answer.resume().statusCode;
  }
  async function writeStick() {
    const {
      sticks: [stick],
    } = await answerTo({ out: { do: 'list-sticks' } });
    return answerTo({ out: { do: 'write-stick', stick: stick.id } });
  }
  return {
    ...{
      ...studio,
      root,
      sticks,
      ask,
      answerTo,
      save,
      upload,
      writeStick,
      table: join(root, 'autoplay.csv'),
    },
    card: () => last('card').card,
    files: () => last('media')?.media,
  };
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
  const { url, root, save, ask, upload, card, table } = await open({
    'autoplay.csv': TABLE,
    'notes.csv': TABLE,
  });
  link(join(outside, 'secret.png'), join(root, 'link.png'));
  writeFileSync(table, `${TABLE}STATE,link.png\n`);
  await eventually(() => expect(card().problems.map(({ code }) => code)).toContain('outside-card'));
  for (const file of ['link.png', join(outside, 'secret.png'), `../${basename(outside)}/secret.png`])
    expect((await fetch(`${url}media/${thumbnailId(file)}`)).status).toBe(404);
  for (const file of ['notes.csv', join(outside, 'other.csv')])
    expect(await save(file)).toContain('no file that the studio changes');
  link(outside, join(root, 'buttons'), 'junction');
  for (const file of ['autorun.brs', 'buttons/../../a.svg', 'buttons/a.svg'])
    expect(await ask({ do: 'edit', label: '', changes: [{ file, stamp: null, text: '' }] })).toMatch(
      /no file that|outside the card/,
    );
  for (const file of [
    '../a.png',
    'link.png',
    'buttons/a.png',
    'C:a.png',
    'a\\b.png',
    '.hidden',
    'nul.png',
    '',
  ])
    expect([file, await upload({ file, replace: '' })]).toEqual([file, 400]);
  expect(readdirSync(outside).sort()).toEqual(['other.csv', 'secret.png']);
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
    expect.stringContaining('changed it meanwhile'),
    'by hand',
  ]);
});

it('starts a control file, but never beside a broken one, and can take that back', async () => {
  const { ask, root, card } = await open({ 'AUTOPLAY.CSV': text('my draft') });
  expect(await ask({ do: 'start-from-folder', kind: 'playlist' })).toContain('has "AUTOPLAY.CSV" already');
  rmSync(join(root, 'AUTOPLAY.CSV'));
  await eventually(() => expect(card().problems).toEqual([]));
  expect([await ask({ do: 'start-from-folder', kind: 'playlist' }), card().undoes]).toEqual([
    null,
    'started a playlist',
  ]);
  expect([await ask({ do: 'undo' }), readdirSync(root).sort()]).toEqual([null, ['a.png', 'b.mp4']]);
});

it('takes uploads from its own page alone, never over a file unasked, and undoes a batch as one', async () => {
  const { upload, ask, root, url, files } = await open({
    'autoplay.bsp': text('b.mp4'),
    'talk.pptx': text('x'),
  });
  const before = readFileSync(join(root, 'a.png'));
  expect([
    await upload({ file: 'c.png' }, 'new', {}),
    await upload({ file: 'c.png' }, 'new', { Origin: new URL(url).origin, 'Content-Length': 2 ** 32 }),
    await upload({ file: 'A.PNG' }),
    await upload({ file: 'A.PNG', replace: '', batch: '1' }),
    await upload({ file: 'new/deep/c.png', batch: '1' }),
  ]).toEqual([405, 400, 409, 200, 200]);
  await eventually(() =>
    expect(files()).toMatchObject([
      { file: 'a.png', fault: expect.any(String), isUsed: false },
      { file: 'b.mp4', fault: null, isUsed: true, ms: expect.any(Number) },
      { file: 'talk.pptx', fault: expect.stringContaining('PDF') },
      { file: 'new/deep/c.png', bytes: 3 },
    ]),
  );
  await ask({ do: 'undo' });
  expect([readdirSync(root).sort(), readFileSync(join(root, 'a.png'))]).toEqual([
    ['a.png', 'autoplay.bsp', 'b.mp4', 'talk.pptx'],
    before,
  ]);
  await ask({ do: 'redo' });
  expect(['a.png', 'new/deep/c.png'].map((file) => readFileSync(join(root, file), 'utf8'))).toEqual([
    'new',
    'new',
  ]);
});

it('writes a stick so that it plays this card, and loses nothing that was on it', async () => {
  const old = {
    'S/A.PNG': text('old'),
    'S/autorun.brs': text('end'),
    'S/taxes.doc': text('mine'),
    'S/private/x.png': text('mine'),
  };
  const { writeStick, sticks, root } = await open({ 'autoplay.csv': TABLE }, old);
  expect((await writeStick()).said).toMatch(/^Copied 3 files to S.* 2 earlier files .*safe to pull/);
  const found = readdirSync(join(sticks, 'S'), { recursive: true }).map((path) =>
    path.replace(/\d{4}-[\w.-]+/, 'time').replaceAll('\\', '/'),
  );
  expect(found.filter((path) => path.includes('.')).sort()).toEqual([
    ...['a.png', 'autoplay.csv', 'b.mp4', 'private/x.png', 'taxes.doc'],
    ...['vitrine-before/time/A.PNG', 'vitrine-before/time/autorun.brs'],
  ]);
  expect(readFileSync(join(sticks, 'S/b.mp4')).equals(readFileSync(join(root, 'b.mp4')))).toBe(true);
  expect((await writeStick()).said).toMatch(/^Copied 0 files/);
});

it('leaves a stick as it was if a file does not read back', async () => {
  const [card, stick] = [scratch({ 'a.png': text('new') }), scratch({ 'a.png': text('older') })];
  const spoil = (doing) => doing === 'Copying' && appendFileSync(join(stick, '.vitrine-drafts/a.png'), '!');
  await expect(writeToStick(new DiskVolume(card), stick, spoil)).rejects.toThrow('did not read back');
  expect([readdirSync(stick), readFileSync(join(stick, 'a.png'), 'utf8')]).toEqual([['a.png'], 'older\n']);
});

it('publishes only apart from the card, and only with the key that the folder has', async () => {
  const [{ answerTo, root }, folder] = [await open({}), join(scratch(), 'web')];
  const publish = (where, key = '') => answerTo({ out: { do: 'publish', folder: where, key } });
  expect(await publish(folder)).toMatchObject({
    said: expect.stringContaining('revision 1'),
    publicKey: expect.any(String),
  });
  const refused = [
    await publish('web'),
    await publish(join(root, 'web')),
    await publish(folder, join(scratch(), 'key')),
  ];
  expect(refused.map(({ refusal }) => refusal)).toEqual(
    [/whole path/, /apart/, /another key/].map((words) => expect.stringMatching(words)),
  );
});

it('does not write a workbook', async () => {
  const workbook = fileURLToPath(new URL('../../core/table/fixtures/libreoffice.xlsx', import.meta.url));
  const { save, card, root } = await open({ 'autoplay.xlsx': workbook });
  expect([card().sources[0].isWorkbook, await save('autoplay.xlsx')]).toEqual([
    true,
    expect.stringContaining('no file that the studio changes'),
  ]);
  expect(readFileSync(join(root, 'autoplay.xlsx'))).toEqual(readFileSync(workbook));
});
