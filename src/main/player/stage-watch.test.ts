import { expect, it, onTestFinished, vi } from 'vitest';
import { StageWatch } from './stage-watch';

/** `answer` says whether the stage has drawn at its nth ping, or gives undefined for silence. */
function troublesIn(seconds, answer) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const troubles = [];
  let pings = 0;
  const ping = () => {
    const hasDrawn = answer(pings++);
    if (hasDrawn !== undefined) watch.answered(hasDrawn);
  };
  const watch = new StageWatch({ hangSeconds: () => 5, ping, gaveUp: (trouble) => troubles.push(trouble) });
  watch.begin();
  vi.advanceTimersByTime(seconds * 1000);
  return troubles;
}

it.each([
  ['draws', () => true, []],
  ['is slow now and then', (ping) => (ping % 5 ? undefined : true), []],
  ['has never drawn, as with its screen off', () => false, []],
  ['falls silent', (ping) => (ping < 2 ? true : undefined), ['silent']],
  ['stops drawing', (ping) => ping < 2, ['not drawing']],
])('judges a stage that %s', (_, answer, troubles) => {
  expect(troublesIn(12, answer)).toEqual(troubles);
});
