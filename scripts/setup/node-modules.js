import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, npm, ROOT } from './run.js';

/** Runs `npm ci` unless it has been run for this very lock file. */
export function installNodeModules() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    fail(`Vitrine needs Node 20.19 or later. This is ${process.version}.`);
  const wanted = createHash('sha256')
    .update(readFileSync(join(ROOT, 'package-lock.json')))
    .digest('hex');
  const stamp = join(ROOT, 'node_modules', '.vitrine-lock');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.log('Installing packages...');
  npm('ci', '--include=dev', '--loglevel=error');
  writeFileSync(stamp, wanted);
}
