import { chmod, lstat, mkdir, rm, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { causeOf } from '../../core/problem';
import { runChild } from '../system/child-process';
import { plainCause } from '../system/system-errors';
import { writeAtomically } from '../system/write-atomically';

/** One change to a machine. Paths are as that machine sees them. */
export type InstallStep =
  | { do: 'write'; path: string; text: string }
  | { do: 'link'; path: string; target: string }
  | { do: 'remove'; path: string }
  | { do: 'run'; command: [string, ...string[]]; mayFail?: true }
  | { do: 'task'; what: string; work(): Promise<void>; details: string[] };

export const run = (...command: [string, ...string[]]): InstallStep => ({ do: 'run', command });
export const attempt = (...command: [string, ...string[]]): InstallStep => ({
  do: 'run',
  command,
  mayFail: true,
});

export const task = (what: string, work: () => Promise<void>, details: string[] = []): InstallStep => ({
  do: 'task',
  what,
  work,
  details,
});

const TIMEOUT_MS = 120_000;

export function describeStep(step: InstallStep, root: string): string {
  if (step.do === 'task') return step.what;
  if (step.do === 'run')
    return `run ${step.command.map((word) => (/\s/.test(word) ? `"${word}"` : word)).join(' ')}`;
  return `${step.do} ${join(root, step.path)}${step.do === 'link' ? ` to ${step.target}` : ''}`;
}

async function makeFolders(folder: string): Promise<void> {
  if (await lstat(folder).catch(() => undefined)) return;
  await makeFolders(dirname(folder));
  await mkdir(folder);
  // Whatever root's umask is, the kiosk's user has to get through.
  await chmod(folder, 0o755);
}

async function change(step: Exclude<InstallStep, { do: 'run' | 'task' }>, root: string): Promise<void> {
  const path = join(root, step.path);
  if (step.do !== 'write') await rm(path, { force: true });
  if (step.do !== 'remove') await makeFolders(dirname(path));
  if (step.do === 'link') await symlink(step.target, path);
  if (step.do !== 'write') return;
  await writeAtomically(path, step.text);
  await chmod(path, 0o644);
}

export async function takeStep(step: InstallStep, root: string): Promise<void> {
  try {
    if (step.do === 'run') await runChild(step.command[0], step.command.slice(1), { timeoutMs: TIMEOUT_MS });
    else if (step.do === 'task') await step.work();
    else await change(step, root);
  } catch (thrown) {
    if (step.do === 'run' && step.mayFail) return;
    const cause = step.do === 'run' ? causeOf(thrown) : plainCause(thrown);
    throw new Error(
      `could not ${describeStep(step, root)}: ${cause}. Mend that and run this again, or take it all back with --undo.`,
      { cause: thrown },
    );
  }
}
