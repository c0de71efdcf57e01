// Usage: npm run test:boot [-- --grep "Debian 12"]. With VITRINE_DEB set, it tests that package and builds none.
import { readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setUp } from './setup/index.js';
import { fail, npm, playwright, ROOT } from './setup/run.js';
import { TO_BOOT } from './setup/system-packages.js';

function buildDeb() {
  const folder = join(ROOT, '.cache', 'boot', 'package');
  rmSync(folder, { recursive: true, force: true });
  npm('run', 'package', '--', '--linux', 'deb', '-c.deb.compression=gz', `-c.directories.output=${folder}`);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.deb')),
  );
}

if (process.platform !== 'linux' || process.arch !== 'x64' || process.getuid() !== 0)
  fail('This test builds a Debian system, so it runs as root on 64-bit x86 Linux only.');
setUp(TO_BOOT);
process.env.VITRINE_DEB = resolve(process.env.VITRINE_DEB ?? buildDeb());
playwright('boot');
