import { expect, it } from 'vitest';
import { SimulatedClock } from '../clock';
import { VisitorPresence } from './visitor-presence';

function screen() {
  const clock = new SimulatedClock();
  const presence = new VisitorPresence(clock);
  return {
    presence,
    after: (seconds, playing = []) => (
      clock.stepTowards(clock.now() + seconds * 1000),
      presence.isInUse(playing, 0)
    ),
  };
}

it('is in use for a while after a touch, and never for a message', () => {
  const { presence, after } = screen();
  presence.onInput({ type: 'serial' });
  expect(after(0)).toBe(false);
  presence.onInput({ type: 'touch' });
  expect([after(14), after(2)]).toEqual([true, false]);
});

it('lets a visitor see the film that they chose, but not the loop that follows it', () => {
  const { presence, after } = screen();
  presence.onInput({ type: 'button' });
  presence.clipStarted(7);
  expect(after(300, [7])).toBe(true);
  presence.clipStarted(8);
  expect(after(0, [8])).toBe(false);
});

it('takes any pause after half an hour', () => {
  const { presence, after } = screen();
  after(1800);
  presence.onInput({ type: 'touch' });
  expect([after(1), after(2)]).toEqual([true, false]);
});
