import { expect, it } from 'vitest';
import { CrashTracker } from './crash-tracker';

let serial = 0;
const item = (id, kind = 'video') => ({ id: ++serial, kind, media: { id } });
const namesIn = ({ message }) => message.items.map(({ media }) => media.id);

function watch() {
  const skipped = [];
  const tracker = new CrashTracker({
    skip: (id) => skipped.push(id),
    isSkipped: (id) => skipped.includes(id),
  });
  const plan = (...items) => tracker.vet({ type: 'plan', layer: 0, items, settled: false });
  const playThrough = (one) => (plan(one), tracker.heard({ type: 'ended', item: one.id }));
  return { tracker, skipped, plan, playThrough };
}

it('blames the file that was loaded ahead, once the one on the screen has played through', () => {
  const { tracker, skipped, plan, playThrough } = watch();
  plan(item('good'), item('bad'));
  tracker.crashed();
  expect(namesIn(plan(item('good'), item('bad')))).toEqual(['good']);
  for (const isLast of [false, true]) {
    playThrough(item('good'));
    expect(plan(item('bad')).refused).toBeUndefined();
    tracker.crashed();
    expect(skipped).toEqual(isLast ? ['bad'] : []);
  }
  const vetted = plan(item('bad'), item('good'));
  expect([vetted.refused.media.id, namesIn(vetted)]).toEqual(['bad', []]);
});

it('never blames a file that plays through between crashes, or a still that stays up', () => {
  const { tracker, skipped, plan, playThrough } = watch();
  for (let crash = 0; crash < 10; crash++) {
    playThrough(item('film'));
    tracker.crashed();
    plan(item('poster', 'still'));
    tracker.stayedUp();
    tracker.crashed();
  }
  expect(skipped).toEqual([]);
});

it('keeps a suspect out of the pool', () => {
  const { tracker } = watch();
  tracker.vet({ type: 'preload', items: [item('a')] });
  tracker.crashed();
  expect(namesIn(tracker.vet({ type: 'preload', items: [item('a'), item('b')] }))).toEqual(['b']);
});
