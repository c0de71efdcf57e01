import { expect, it } from 'vitest';
import { fakeStage, still, video } from '../testing/fake-stage';
import { PREPARE_AFTER_MS } from './pool';

async function holding(...items) {
  const stage = fakeStage();
  stage.pool.preload(items);
  await stage.wait(PREPARE_AFTER_MS);
  for (const { media } of items) await stage.finish(media.id);
  return stage;
}

it('loads one item at a time, and does not wait for ever on a slow one', async () => {
  const { pool, loads, finish, wait } = fakeStage();
  pool.preload([still(0, 'a'), video(0, 'slow'), still(0, 'c')]);
  await wait(PREPARE_AFTER_MS);
  expect(loads).toEqual(['a']);
  await finish('a');
  expect(loads).toEqual(['a', 'slow']);
  await wait(2000);
  expect(loads).toEqual(['a', 'slow', 'c']);
});

it('shows what it holds with no loading, keeps a still, and loads a video again', async () => {
  const { plan, wait, seen, loads } = await holding(still(0, 'a'), video(0, 'b'));
  for (const item of [still(1, 'a'), video(2, 'b'), still(3, 'a')]) {
    plan(0, item);
    await wait();
    expect([seen(), loads]).toEqual([[item.media.id], ['a', 'b']]);
  }
  await wait(PREPARE_AFTER_MS);
  expect(loads).toEqual(['a', 'b', 'b']);
});

it('loads a second copy of a still that is to make a transition from itself', async () => {
  const { plan, wait, loads } = await holding(still(0, 'a', { transition: 1 }));
  plan(0, still(1, 'a', { transition: 1 }));
  await wait(1000);
  expect(loads).toEqual(['a']);
  plan(0, still(2, 'a', { transition: 1 }));
  expect(loads).toEqual(['a', 'a']);
});

it('lets go of what is no longer wanted', async () => {
  const { pool, wait, held } = await holding(still(0, 'a'), video(0, 'b'));
  pool.preload([video(0, 'b')]);
  await wait(PREPARE_AFTER_MS);
  expect(held()).toEqual(['b', 'plain']);
  pool.clear();
  expect(held()).toEqual(['plain']);
});

it('says nothing of a spare that fails, and loads it afresh when it is called for', async () => {
  const { pool, plan, finish, wait, loads, reports } = fakeStage();
  pool.preload([still(0, 'bad')]);
  await wait(PREPARE_AFTER_MS);
  await finish('bad', new Error('no'));
  plan(0, still(1, 'bad'));
  expect([loads, reports]).toEqual([['bad', 'bad'], []]);
});
