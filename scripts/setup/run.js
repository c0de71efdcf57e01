import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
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

/** Runs one project of playwright.config.js, with the arguments that this script was given. */
export const playwright = (project, ...args) =>
  node(
    'node_modules/@playwright/test/cli.js',
    'test',
    `--project=${project}`,
    ...args,
    ...process.argv.slice(2),
  );

/** npm's own script, where it is known: on Windows `npm` is a batch file, which needs a shell. */
export function npmCommand(args) {
  const script = process.env.npm_execpath;
  return script ? [process.execPath, [script, ...args]] : ['npm', args];
}

export const npm = (...args) => run(...npmCommand(args));

/** Runs npm scripts side by side, and ends this program once they are done if one has failed. */
export async function npmRunTogether(...scripts) {
  const children = scripts.map((script) =>
    spawn(...npmCommand(['run', script]), { cwd: ROOT, stdio: 'inherit' }),
  );
  const endings = await Promise.all(children.map((child) => once(child, 'exit')));
  const failed = scripts.filter((_, at) => endings[at][0] !== 0);
  if (failed.length) fail(`Failed: ${failed.join(', ')}.`);
}
