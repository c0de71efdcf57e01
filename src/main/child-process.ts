import { spawn } from 'node:child_process';
import { setPriority } from 'node:os';
import type { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';

export interface RunOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
  /** From 0, as usual, to 19, only when nothing else wants the processor. */
  niceness?: number;
  cwd?: string;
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

const KEPT_ERROR_CHARACTERS = 4000;

/** Starts a program with an argument list: never through a shell. */
export function startChild(program: string, args: readonly string[], options: RunOptions = {}): Child {
  const { signal, timeoutMs, niceness, cwd, env, takesInput } = options;
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, ...env },
    signal,
    timeout: timeoutMs,
    killSignal: 'SIGKILL',
    windowsHide: true,
  });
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
      else reject(new Error(code === null ? 'it was stopped' : errors.trim() || `exit code ${code}`));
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
