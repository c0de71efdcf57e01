import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { openSync } from 'node:fs';
import { setPriority } from 'node:os';
import type { Readable, Writable } from 'node:stream';
import { finished as ended } from 'node:stream/promises';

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
  /** Added to this process's environment. What is undefined is taken out of it. */
  env?: Record<string, string | undefined>;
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

/** Put before a command, this has root run it as a user with no rights. */
export const AS_NOBODY = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups', '--'] as const;

const KEPT_ERROR_CHARACTERS = 4000;

/** A program's pipes outlast it if something that it started has them. Its last output is waited for this long. */
const LAST_OUTPUT_MS = 1000;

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

/** Resolves when a stream of a program that has ended is read to its end, or there can be nothing more in it. */
function drained(stream: Readable): Promise<void> {
  return new Promise((resolve) => {
    // After a busy spell timers come before input, so the input is given one more turn.
    const timer = setTimeout(() => setImmediate(resolve), LAST_OUTPUT_MS);
    void ended(stream)
      .catch(() => undefined)
      .then(() => {
        clearTimeout(timer);
        resolve();
      });
  });
}

/** Starts a program with an argument list: never through a shell. */
export function startChild(program: string, args: readonly string[], options: RunOptions = {}): Child {
  const { signal, timeoutMs, niceness, cwd, env, takesInput, isLasting } = options;
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, ...env },
    signal,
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
  const kill = (): void => {
    child.kill('SIGKILL');
    child.stdout.destroy();
  };
  const finished = new Promise<string>((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (code) => {
      void drained(child.stderr).then(() => {
        child.stderr.destroy();
        if (code === 0) resolve(errors.trim());
        else reject(new Error(code === null ? STOPPED : errors.trim() || `exit code ${code}`));
      });
    });
    if (!timeoutMs) return;
    // It holds until the output has ended too, and does not wait for a program that a dead disk keeps from ending.
    const timer = setTimeout(() => {
      kill();
      reject(new Error(STOPPED));
    }, timeoutMs).unref();
    child.on('close', () => clearTimeout(timer));
  });
  finished.catch(() => undefined);
  return { input: child.stdin, output: child.stdout, finished, kill };
}

/** All that a program prints. Rejects as `finished` does. */
export async function outputOf({ output, finished }: Child): Promise<Buffer> {
  const chunks: Buffer[] = [];
  output.on('data', (chunk: Buffer) => chunks.push(chunk));
  try {
    await finished;
    await drained(output);
    return Buffer.concat(chunks);
  } finally {
    output.destroy();
  }
}

export async function runChild(
  program: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<string> {
  return new TextDecoder().decode(await outputOf(startChild(program, args, options)));
}
