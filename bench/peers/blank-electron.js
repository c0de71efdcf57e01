import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { still, text, writeCard } from '../../e2e/rig/media.js';
import { electronInUse } from '../../scripts/setup/electron.js';

const MAIN = `const { app, BrowserWindow } = require('electron');
app.whenReady().then(() => {
  const window = new BrowserWindow({ x: 0, y: 0, width: 1280, height: 721, frame: false, show: false });
  window.once('ready-to-show', () => window.show());
  window.loadFile('index.html');
});`;

/** The command for the least app that there can be: one window, with one picture on its page. */
export function blankElectron(folder) {
  const { dist } = electronInUse();
  const app = writeCard(join(folder, 'resources', 'app'), {
    'package.json': text('{ "name": "blank", "main": "main.js" }'),
    'main.js': text(MAIN),
    'index.html': text('<body style="margin: 0; overflow: hidden"><img src="a.png" width="1280">'),
    'a.png': still(1),
  });
  const flags = process.getuid() === 0 ? ['--no-sandbox'] : [];
  if (existsSync(join(dist, 'resources', 'default_app.asar'))) return [join(dist, 'electron'), ...flags, app];
  // One with no default app loads what lies beside it.
  for (const name of readdirSync(dist).filter((one) => !['resources', 'electron'].includes(one)))
    symlinkSync(realpathSync(join(dist, name)), join(folder, name));
  execFileSync(
    'sh',
    ['-c', 'ln "$0" "$1" || cp "$0" "$1"', join(dist, 'electron'), join(folder, 'electron')],
    { stdio: 'ignore' },
  );
  return [join(folder, 'electron'), ...flags];
}
