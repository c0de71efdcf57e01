import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/** Runs a program in the checkout, and ends this one if it fails. */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) fail(`${program} could not be started: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export const node = (...args) => run(process.execPath, args);

/** npm's own script, where it is known: on Windows `npm` is a batch file, which needs a shell. */
export function npmCommand(args) {
  const script = process.env.npm_execpath;
  return script ? [process.execPath, [script, ...args]] : ['npm', args];
}

export const npm = (...args) => run(...npmCommand(args));
