import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { hashPin } from '../settings/pin';
import { OperatorSession } from './operator-session';

beforeEach(() => vi.useFakeTimers({ toFake: ['performance', 'setInterval', 'clearInterval'] }));
afterEach(() => vi.useRealTimers());

async function opened() {
  const settings = { 'operator.pin': hashPin('1379'), 'operator.closeSeconds': 600 };
  let view;
  const session = new OperatorSession({
    start: { kiosk: true },
    settings: () => settings,
    facts: () => ({}),
    ask: () => new Promise(() => undefined),
    show: (shown) => (view = shown),
  });
  const after = async (seconds) => (await vi.advanceTimersByTimeAsync(seconds * 1000), view);
  const act = (action) => (session.fromStage({ type: 'operator', action }), after(0));
  await act({ do: 'open' });
  return { settings, after, give: (pin) => act({ do: 'unlock', pin }) };
}

it('tells of the wait at the wrong PIN that brings it, and counts it down', async () => {
  const { give, after } = await opened();
  for (let tries = 0; tries < 4; tries++) expect((await give('0000')).remark).toBe('That is not the PIN.');
  const remarks = [await give('0000'), await after(59), await after(1)].map(({ remark }) => remark);
  expect(remarks).toEqual([
    'Too many wrong tries. Wait 60 seconds.',
    'Too many wrong tries. Wait 1 second.',
    '',
  ]);
  expect((await give('1379')).access).toBe('open');
});

it('locks again when the PIN is changed', async () => {
  const { give, after, settings } = await opened();
  expect((await give('1379')).access).toBe('open');
  settings['operator.pin'] = hashPin('2468');
  expect((await after(1)).access).toBe('needs-pin');
});
