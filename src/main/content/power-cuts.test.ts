import { cpSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { cutPowerAfter } from '../testing/cut-power';
import { channel, follower } from '../testing/published';
import { scratch } from '../testing/scratch';

vi.mock('node:fs/promises', async (real) =>
  (await import('../testing/cut-power')).behindPowerSwitch(await real()),
);

const OLD = { 'a.txt': 'stays', 'b.txt': 'old' };
const NEW = { 'a.txt': 'stays', 'sub/b.txt': 'new', 'twin.txt': 'new' };

function copyOf(folder) {
  const copy = scratch();
  cpSync(folder, copy, { recursive: true, preserveTimestamps: true });
  return copy;
}

/** Gives what was found after a cut at each step. */
async function atEveryStep(trial) {
  const found = [];
  for (let wasCut = true; wasCut;)
    found.push(await trial(async (work) => (wasCut = await cutPowerAfter(found.length, work))));
  return found;
}

function expectOldThenNew(found) {
  const firstNew = found.findIndex((card) => 'twin.txt' in card);
  expect(firstNew).toBeGreaterThan(15);
  expect(found).toEqual(found.map((_, step) => (step < firstNew ? OLD : NEW)));
}

it('leaves the old card or the new, whole, wherever a publisher is stopped, and can publish again', async () => {
  const first = channel();
  await first.publish(OLD);
  const found = await atEveryStep(async (cutShort) => {
    const web = channel(copyOf(first.root), first.key);
    await cutShort(() => web.publish(NEW));
    const player = follower(web.root, web.publicKey);
    const card = await player.look();
    await web.publish(NEW);
    expect([await player.look(), player.problems()]).toEqual([NEW, []]);
    return card;
  });
  expectOldThenNew(found);
});

it('plays the old card or the new, whole, wherever a download or a switch is stopped, and then catches up', async () => {
  const web = channel();
  const first = follower(web.root, web.publicKey);
  for (const card of [{ 'z.txt': 'to be removed' }, { 'y.txt': 'too' }, OLD]) {
    await web.publish(card);
    await first.look();
  }
  await first.content.close();
  await web.publish(NEW);
  const found = await atEveryStep(async (cutShort) => {
    const dataDir = copyOf(first.dataDir);
    let arrived;
    const { content } = follower(web.root, web.publicKey, {
      ...{ dataDir, isClosed: false },
      log: ({ text }) => /has arrived/.test(text) && arrived(),
    });
    await cutShort(async () => {
      await Promise.all([new Promise((resolve) => (arrived = resolve)), content.onSticks()]);
      await content.onSticks();
      await content.close();
    });
    const withNoServer = follower(scratch(), web.publicKey, { dataDir });
    const card = await withNoServer.offered();
    await withNoServer.content.close();
    const next = follower(web.root, web.publicKey, { dataDir });
    expect([await next.look(), next.problems()]).toEqual([NEW, []]);
    return card;
  });
  expectOldThenNew(found);
});
