import { expect, it, onTestFinished } from 'vitest';
import { runChild, startChild, STOPPED } from './child-process';

/** Leaves behind a process that has its pipes, and prints that one's id. */
const leavingAHeir = (then) => [
  '-e',
  `const { pid } = child_process.spawn(process.execPath, ['-e', 'setTimeout(() => {}, 6e5)'], { stdio: 'inherit', detached: true });
   process.stdout.write(String(pid), () => { ${then} });`,
];

it('gives what a program printed, though something that it started holds its pipes', async () => {
  const heir = Number(await runChild(process.execPath, leavingAHeir('process.exit()')));
  expect(process.kill(heir)).toBe(true);
});

it('ends the output too when the time is up', async () => {
  const child = startChild(process.execPath, leavingAHeir(''), { timeoutMs: 5000 });
  const reading = (async () => {
    for await (const heir of child.output) onTestFinished(() => void process.kill(Number(heir)));
  })();
  await expect(Promise.all([child.finished, reading.catch(() => undefined)])).rejects.toThrow(STOPPED);
  await expect(reading).rejects.toThrow();
});

it('loses none of a long output, and gives the errors as the cause', async () => {
  const printed = await runChild(process.execPath, ['-e', 'process.stdout.write("é".repeat(3e6))']);
  expect(printed === 'é'.repeat(3e6)).toBe(true);
  await expect(
    runChild(process.execPath, ['-e', 'console.error("why"); process.exitCode = 3']),
  ).rejects.toThrow(/^why$/);
});
