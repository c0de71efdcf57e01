import { expect, it } from 'vitest';
import { CrashTracker } from './crash-tracker';

let serial = 0;
const item = (id, kind = 'video') => ({ id: ++serial, kind, media: { id } });
const namesIn = ({ message }) => message.items.map(({ media }) => media.id);

function watch() {
  const skipped = [];
  const suspects = new CrashTracker({
    skip: (id) => skipped.push(id),
    isSkipped: (id) => skipped.includes(id),
  });
  const plan = (...items) => suspects.vet({ type: 'plan', layer: 0, items, settled: false });
  const playThrough = (one) => (plan(one), suspects.heard({ type: 'ended', item: one.id }));
  return { suspects, skipped, plan, playThrough };
}

it('blames the file that was loaded ahead, once the one on the screen has played through', () => {
  const { suspects, skipped, plan, playThrough } = watch();
  plan(item('good'), item('bad'));
  suspects.crashed();
  expect(namesIn(plan(item('good'), item('bad')))).toEqual(['good']);
  for (const isLast of [false, true]) {
    playThrough(item('good'));
    expect(plan(item('bad')).refused).toBeUndefined();
    suspects.crashed();
    expect(skipped).toEqual(isLast ? ['bad'] : []);
  }
  const vetted = plan(item('bad'), item('good'));
  expect([vetted.refused.media.id, namesIn(vetted)]).toEqual(['bad', []]);
});

it('never blames a file that plays through between crashes, or a still that stays up', () => {
  const { suspects, skipped, plan, playThrough } = watch();
  for (let crash = 0; crash < 10; crash++) {
    playThrough(item('film'));
    suspects.crashed();
    plan(item('poster', 'still'));
    suspects.stayedUp();
    suspects.crashed();
  }
  expect(skipped).toEqual([]);
});

it('keeps a suspect out of the pool', () => {
  const { suspects } = watch();
  suspects.vet({ type: 'preload', items: [item('a')] });
  suspects.crashed();
  expect(namesIn(suspects.vet({ type: 'preload', items: [item('a'), item('b')] }))).toEqual(['b']);
});
