import { expect, it, vi } from 'vitest';
import { scratch } from '../testing/scratch';
import { KEY, updateFile } from '../testing/updates';
import { AppSlots } from '../updates/app-slots';
import { attempt } from './attempt';
import { CannotStart, Supervisor } from './supervisor';

vi.spyOn(console, 'log').mockReturnValue();

const OUTCOMES = {
  f: {},
  c: { wasUp: true },
  r: { wish: 'restart' },
  n: { couldNotRun: true },
  d: { lackedDisplay: true },
  q: { wish: 'quit' },
};

/** Each letter is how a start ends: failed, crashed later, restart, not runnable, no display, quit, or a power cut. */
async function starts(endings, versions = [], options = {}) {
  const dataDir = scratch();
  for (const version of versions) await new AppSlots(dataDir).install(updateFile(version), KEY);
  const started = [];
  while (started.length < endings.length)
    await new Promise((cutPower, reject) => {
      const start = ({ slot, safeMode }) => {
        const outcome = OUTCOMES[endings[started.length]];
        started.push(safeMode ? 'S' : (slot?.version[0] ?? 'i'));
        return outcome ? Promise.resolve({ cause: 'why', ...outcome }) : new Promise(() => cutPower());
      };
      new Supervisor({ dataDir, ...options }, start, 0)
        .run(new AbortController().signal)
        .then(cutPower, reject);
    });
  return started.join('');
}

it.each([
  [
    'goes back a slot after three failed starts, then to the installed app, then to safe mode',
    'fffffffffq',
    '999888iiiS',
  ],
  ['counts no power cut', 'pppppq', '999999'],
  ['counts no start that had no display', 'ffdddq', '999999'],
  ['counts no crash after the first picture', 'cccccq', '999999'],
  ['counts only failures in a row', 'ffcffrffq', '999999999'],
  ['tries the updates again after safe mode', 'fffffffffrq', '999888iiiS9'],
])('%s', async (_, endings, expected) => {
  expect(await starts(endings, ['8.0.0', '9.0.0'])).toBe(expected);
});

it('gives up on a program that cannot run, but not in a kiosk', async () => {
  await expect(starts('nq')).rejects.toThrow(CannotStart);
  expect(await starts('nq', [], { kiosk: true })).toBe('ii');
});

it('takes a hang before the first picture for a failed start', async () => {
  const launch = {
    program: process.execPath,
    args: ['-e', 'process.send("alive"); setInterval(() => {}, 1e6)'],
  };
  expect(await attempt(launch, 0.2, new AbortController().signal)).toMatchObject({
    wasUp: false,
    wish: undefined,
    cause: 'it showed no picture in 1 s',
  });
});

it('gives up with the cause when safe mode fails too, if it is told to', async () => {
  expect(await starts('ffffffq', [], { kiosk: true })).toBe('iiiSSSi');
  await expect(starts('ffffffq', [], { kiosk: true, givesUp: true })).rejects.toThrow(
    /\(why\), in safe mode too/,
  );
});
