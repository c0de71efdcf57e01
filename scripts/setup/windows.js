import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fromCondaForge, keepMade } from './fetched.js';
import { npmCommand, ROOT, run } from './run.js';

const CACHE = join(ROOT, '.cache', 'windows');
const WINDOWS_TOOLS = ['@ffmpeg-installer/win32-x64', '@ffprobe-installer/win32-x64'];

/** Where the programs that the Windows tests need are kept. */
export const WINDOWS_PROGRAMS = {
  node: join(CACHE, 'node', 'node.exe'),
  powershell: join(CACHE, 'powershell', 'bin', 'pwsh'),
  /** Holds the bundled ffmpeg and ffprobe, as `node_modules` would on Windows. */
  modules: join(CACHE, 'modules'),
};

export function installWindowsPrograms() {
  fromCondaForge(join(CACHE, 'node'), 'win-64', 'nodejs=22');
  fromCondaForge(join(CACHE, 'powershell'), 'linux-64', 'powershell=7');
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const pinned = WINDOWS_TOOLS.map((name) => [name, `${name}@${packages[`node_modules/${name}`].version}`]);
  keepMade(WINDOWS_PROGRAMS.modules, pinned.map(([, wanted]) => wanted).join(' and '), (modules) => {
    for (const [name, wanted] of pinned) {
      const cwd = join(modules, name);
      mkdirSync(cwd, { recursive: true });
      const archive = execFileSync(...npmCommand(['pack', wanted, '--silent']), {
        cwd,
        encoding: 'utf8',
      }).trim();
      run('tar', ['-xzf', archive, '--strip-components=1'], { cwd });
      rmSync(join(cwd, archive));
    }
  });
}
