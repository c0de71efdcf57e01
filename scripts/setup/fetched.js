import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, run } from './run.js';

/** Has `make` fill a folder, unless it has been filled for this very `recipe`. */
export function keepMade(folder, recipe, make) {
  const stamp = `${folder}.made`;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === recipe) return;
  console.log(`Getting ${recipe}...`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(dirname(folder), { recursive: true });
  make(folder);
  writeFileSync(stamp, recipe);
}

export function fromCondaForge(folder, platform, wanted) {
  keepMade(folder, `${wanted} for ${platform}`, () => {
    const place = [
      '--root-prefix',
      join(ROOT, '.cache', 'conda'),
      '--prefix',
      folder,
      '--platform',
      platform,
    ];
    run('micromamba', [
      'create',
      '--quiet',
      '--yes',
      ...place,
      '--override-channels',
      '-c',
      'conda-forge',
      wanted,
    ]);
  });
}
