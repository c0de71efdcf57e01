import { expect, it } from 'vitest';
import { fitInPool, keyOf } from './pool';

const HD = { width: 1280, height: 720 };
const UHD = { width: 3840, height: 2160 };
const still = (id) => ({ kind: 'still', media: { id } });
const video = (id, size) => ({ kind: 'video', media: { id, size } });
const many = (make) => Array.from({ length: 60 }, (_, id) => make(id));
const ids = (items, screen) => [...fitInPool(items, screen).values()].map(({ media }) => media.id);

it('is bounded in count, and keeps room for a still behind 60 videos', () => {
  expect(ids(many(still), HD)).toHaveLength(24);
  expect(ids([...many((id) => video(id, HD)), still('back')], HD)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 'back']);
});

it('is bounded in bytes', () => {
  expect(ids(many(still), UHD)).toHaveLength(6);
  expect(ids([video('a', UHD), video('b', UHD), video('c', HD)], HD)).toEqual(['a', 'c']);
});

it('knows an item again in another turn or at a group’s time, but not with other settings', () => {
  const item = { id: 0, follows: false, ...still('a'), imageMode: 1 };
  expect(keyOf({ ...item, id: 7, follows: true })).toBe(keyOf(item));
  expect(keyOf({ ...item, id: 7, zeroAt: 1.9e12 })).toBe(keyOf(item));
  expect(keyOf({ ...item, imageMode: 2 })).not.toBe(keyOf(item));
});
