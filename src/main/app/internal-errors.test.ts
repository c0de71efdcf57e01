import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Listeners } from '../../core/listeners';
import { InternalErrors } from './internal-errors';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function afterAnError(earlierStops = []) {
  const [stage, giveUp] = [{ sent: new Listeners(), received: new Listeners() }, vi.fn()];
  const errors = new InternalErrors({ log() {}, earlierStops, hangSeconds: () => 10, giveUp });
  const plan = (id) => stage.sent.tell({ type: 'plan', layer: 0, items: [{ id }] });
  errors.follow(stage);
  plan(1);
  errors.take(new Error('no luck'));
  const restartsWithin = (seconds) => (vi.advanceTimersByTime(seconds * 1000), giveUp.mock.calls.length > 0);
  return { plan, restartsWithin, giveUp, moveTo: (ms) => stage.received.tell({ type: 'position', ms }) };
}

it('starts the player again if the show then stands still, but waits for the clip that is on', () => {
  const { plan, moveTo, restartsWithin } = afterAnError();
  for (let ms = 0; ms < 60_000; ms += 5000) expect((moveTo(ms), restartsWithin(5))).toBe(false);
  plan(1);
  expect(restartsWithin(5)).toBe(true);
});

it('lets a show that goes on play on', () => {
  const { plan, restartsWithin } = afterAnError();
  plan(2);
  expect(restartsWithin(3600)).toBe(false);
});

it('is slow to start it again for an error that a restart did not mend', () => {
  const first = afterAnError();
  first.restartsWithin(10);
  const { restartsWithin } = afterAnError([{ message: `it stopped (${first.giveUp.mock.calls[0][0]})` }]);
  expect([restartsWithin(599), restartsWithin(1)]).toEqual([false, true]);
});
