import { expect, it } from 'vitest';
import { RecentEvents } from './recent-events';

it('lists a fault by its type, and not a line that only reads like one', () => {
  const recent = new RecentEvents(() => 0);
  recent.onEvent({ type: 'status', text: 'Internal error.brs has ended.' });
  recent.onEvent({ type: 'status', text: 'It went black.', fault: 'stage-stopped' });
  expect(recent.problems.map(([, text]) => text)).toEqual(['It went black.']);
});
