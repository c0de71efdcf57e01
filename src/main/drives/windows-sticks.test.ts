import { expect, it, onTestFinished, vi } from 'vitest';
import { eventually } from '../devices/testing/bench';
import { WindowsSticks } from './windows-sticks';

const watcher = vi.hoisted(() => ({ command: undefined, starts: 0 }));
vi.mock('../system/powershell', async () => {
  const { startChild } = await import('../system/child-process');
  return { startPowerShell: (_, options) => (watcher.starts++, startChild(...watcher.command, options)) };
});
const node = (script) => [process.execPath, ['-e', script]];

it.each([
  ['is not there', ['no-such-program', []], 'PowerShell: it is not there'],
  ['is forbidden', node('console.error("Blocked by policy.\\nMore"); process.exit(1)'), 'Blocked by policy'],
  ['ends with no word', node(''), 'PowerShell ends for no stated reason'],
  ['prints something else', node('for (const n of "123") console.log("Hello")'), 'PowerShell says: Hello'],
  ['hangs', node('setInterval(() => {}, 1e6)'), 'PowerShell does not answer', 100],
])('tells once of a PowerShell that %s', async (_, command, cause, firstReportMs = 60_000) => {
  Object.assign(watcher, { command, starts: 0 });
  const warnings = [];
  const sticks = new WindowsSticks((_, message) => warnings.push(message), {
    firstListMs: 60_000,
    firstReportMs,
    restartMs: 0,
  });
  onTestFinished(() => sticks.close());
  expect(await sticks.list()).toEqual([]);
  await eventually(() => expect(watcher.starts).toBeGreaterThan(6));
  expect(warnings).toEqual([expect.stringContaining(`sticks cannot be listed (${cause}).`)]);
});
