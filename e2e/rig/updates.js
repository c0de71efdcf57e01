import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { VITRINE, vitrine } from './player.js';

/** Makes a key and updates with the real commands, as an operator would. */
export function updateMaker(folder, name = 'operator') {
  const key = join(folder, `${name}.key`);
  const [, publicKey] = /update\.key (\S+)/.exec(vitrine(['update', 'key', key]).stdout);
  /** `prelude` is run before the player's own code. Gives the file's path. */
  function make(version, prelude = '') {
    const [app, file] = [
      join(folder, `${name}-${version}`),
      join(folder, `${name}-${version}.vitrine-update`),
    ];
    for (const part of ['package.json', 'dist'])
      cpSync(join(VITRINE, '../..', part), join(app, part), { recursive: true });
    for (const main of ['electron-main.cjs', 'browser-main.cjs'].map((one) => join(app, 'dist', one)))
      writeFileSync(main, `${prelude};\n${readFileSync(main, 'utf8')}`);
    const { status, stderr } = vitrine([
      'update',
      'make',
      file,
      '--key',
      key,
      '--from',
      app,
      '--as',
      version,
    ]);
    if (status !== 0) throw new Error(stderr);
    return file;
  }
  return { publicKey, make };
}
