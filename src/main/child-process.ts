import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { openSync } from 'node:fs';
import { setPriority } from 'node:os';
import type { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';

export interface RunOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
  /** From 0, as usual, to 19, only when nothing else wants the processor. */
  niceness?: number;
  cwd?: string;
  /** It may run for long, so it is kept from holding this process's files. If it is not there, it exits with 127. */
  isLasting?: boolean;
  /** Otherwise its input is closed at once. */
  takesInput?: boolean;
  /** Added to this process's environment. */
  env?: Record<string, string>;
}

export interface Child {
  input: Writable;
  /** Start reading it at once, and read to its end or kill the child. */
  output: Readable;
  /** Gives the last of what it wrote to standard error. Rejects, with that as the cause, if it failed. */
  finished: Promise<string>;
  kill(): void;
}

export const STOPPED = 'it was stopped';

const KEPT_ERROR_CHARACTERS = 4000;

const COVERED_DESCRIPTORS = 250;
let nothing: number | undefined;

/**
 * A child inherits Chromium's sockets. If it catches that of a process which is just starting, Chromium never
 * learns of that process's end, and the screen stays black. Node cannot close them, so they are covered.
 */
function coverForDescriptors(): number[] {
  if (process.platform !== 'linux') return [];
  return Array<number>(COVERED_DESCRIPTORS).fill((nothing ??= openSync('/dev/null', 'r')));
}

/** Starts a program with an argument list: never through a shell. */
export function startChild(program: string, args: readonly string[], options: RunOptions = {}): Child {
  const { signal, timeoutMs, niceness, cwd, env, takesInput, isLasting } = options;
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, ...env },
    signal,
    timeout: timeoutMs,
    killSignal: 'SIGKILL',
    stdio: ['pipe', 'pipe', 'pipe', ...(isLasting ? coverForDescriptors() : [])],
    windowsHide: true,
  }) as ChildProcessWithoutNullStreams;
  try {
    if (niceness && child.pid) setPriority(child.pid, niceness);
  } catch {
    // It has ended already.
  }
  child.stdin.on('error', () => undefined);
  if (!takesInput) child.stdin.end();
  let errors = '';
  child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
    errors = (errors + chunk).slice(-KEPT_ERROR_CHARACTERS);
  });
  const finished = new Promise<string>((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code) => {
      if (code === 0) resolve(errors.trim());
      else reject(new Error(code === null ? STOPPED : errors.trim() || `exit code ${code}`));
    });
  });
  finished.catch(() => undefined);
  const kill = (): void => {
    child.kill('SIGKILL');
    child.stdout.destroy();
  };
  return { input: child.stdin, output: child.stdout, finished, kill };
}

export async function runChild(
  program: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<string> {
  const child = startChild(program, args, options);
  const [output] = await Promise.all([text(child.output), child.finished]);
  return output;
}
