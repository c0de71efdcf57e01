import { existsSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { leavesCard } from '../../core/content/revision';
import { needsLinux } from '../testing/needs';
import { channel, follower, newKey, textsIn } from '../testing/published';
import { scratch } from '../testing/scratch';
import { publish } from './publish';
import { readRevision, signRevision } from './signed-revision';

it('stores each content once, and leaves out what a system has put on the card', async () => {
  const web = channel();
  const first = await web.publish({
    'a.txt': 'one',
    'sub/ä b.txt': 'one',
    '.DS_Store': 'x',
    'empty.txt': '',
  });
  expect(first).toEqual({
    revision: 1,
    publicKey: web.publicKey,
    files: 3,
    bytes: 6,
    newFiles: 2,
    newBytes: 3,
  });
  expect(await web.publish({ 'a.txt': 'one', 'b.txt': 'two' })).toMatchObject({ revision: 2, newFiles: 1 });
});

it('keeps ten revisions, and only their files', async () => {
  const web = channel();
  for (let number = 1; number <= 12; number++) await web.publish({ 'a.txt': `${number}`, 'b.txt': 'stays' });
  expect((await web.folder.history()).map(({ revision }) => revision)).toEqual([
    12, 11, 10, 9, 8, 7, 6, 5, 4, 3,
  ]);
  expect(Object.values(textsIn(join(web.root, 'files'))).sort()).toEqual(
    ['3', '4', '5', '6', '7', '8', '9', '10', '11', '12', 'stays'].sort(),
  );
});

it('mends a file that was spoilt in the folder, though it trusts the times of large ones', async () => {
  const [web, large] = [channel(), 'x'.repeat(1_100_000)];
  const card = scratch({ 'film.txt': Buffer.from(large) });
  const again = () => publish(card, web.folder, { name: 'a', key: web.key });
  await again();
  expect((await again()).newFiles).toBe(0);
  const stored = join(web.root, 'files', readdirSync(join(web.root, 'files'))[0]);
  writeFileSync(stored, 'y'.repeat(large.length));
  utimesSync(stored, new Date(), new Date(Date.now() + 5000));
  expect((await again()).newFiles).toBe(1);
});

it('gives its files the mode of new ones, so that a web server may read a private card', async () => {
  needsLinux('file modes');
  const [web, card] = [channel(), scratch()];
  writeFileSync(join(card, 'a.txt'), 'one', { mode: 0o600 });
  await publish(card, web.folder, { name: 'a', key: web.key });
  const [name] = readdirSync(join(web.root, 'files'));
  expect(statSync(join(web.root, 'files', name)).mode).toBe(statSync(join(web.root, 'manifest.json')).mode);
});

it('publishes nothing of a card that changes meanwhile', async () => {
  const [web, card] = [channel(), scratch({ 'a.txt': Buffer.from('one') })];
  const progress = () => writeFileSync(join(card, 'b.txt'), 'two');
  await expect(publish(card, web.folder, { name: 'a', key: web.key, progress })).rejects.toThrow(
    'the card changed',
  );
  expect(existsSync(join(web.root, 'manifest.json'))).toBe(false);
});

it('leaves a whole card when two publish at once', async () => {
  const [web, cards] = [channel(), [{ 'a.txt': 'one' }, { 'b.txt': 'two' }]];
  const outcomes = await Promise.allSettled(cards.map((card) => web.publish(card)));
  const told = cards.filter((_, at) => outcomes[at].status === 'fulfilled');
  expect(told).toContainEqual(await follower(web.root, web.publicKey).look());
});

it.each(['../a', 'a/../../b', '/etc/a', 'C:/a', 'a\\..\\b', 'a//b', 'a/.. /b', 'a\0', ''])(
  'refuses the signed path %j',
  (path) => {
    const key = newKey();
    const revision = { format: 1, revision: 1, name: '', publishedAt: '', folders: [path], files: [] };
    expect(() => readRevision(signRevision(revision, key), key)).toThrow('leaves the card');
  },
);

it('takes dots and colons in a name', () => {
  expect(['a..b.png', '..a.png', 'sub/10:30.png'].filter(leavesCard)).toEqual([]);
});

it('says that a later format needs a later player', () => {
  const key = newKey();
  expect(() => readRevision(signRevision({ format: 2 }, key), key)).toThrow('a later Vitrine');
});
