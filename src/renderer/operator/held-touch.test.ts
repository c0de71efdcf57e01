import { expect, it, onTestFinished, vi } from 'vitest';
import { HeldTouch } from './held-touch';

/** Each press is its step in the gesture, or 0. Gives those that have reached the card at once, and in the end. */
function reachingCard(steps, isOnButton = false) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [held, sent] = [new HeldTouch(), []];
  for (const step of steps) {
    held.pressed(Number(step));
    held.passOn(() => sent.push(step), isOnButton);
  }
  const atOnce = sent.join('');
  vi.runAllTimers();
  return [atOnce, sent.join('')];
}

it.each([
  ['the whole gesture', '1234', ['', '']],
  ['a visitor in the middle', '00', ['00', '00']],
  ['a visitor in the corner', '1', ['', '1']],
  ['one who goes on elsewhere', '10', ['10', '10']],
])('%s, on a region that fills the screen', (_, steps, expected) => {
  expect(reachingCard(steps)).toEqual(expected);
});

it('lets a button in a corner answer at once', () => {
  expect(reachingCard('1', true)).toEqual(['1', '1']);
});
