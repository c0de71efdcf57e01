import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/setup/run.js';
import { vitrine } from './player.js';

const STORE = join(ROOT, '.cache', 'test-cards');
const MADE_FROM = ['src/cli/demo.ts', 'src/main/demo', 'assets', 'package-lock.json'];
/** This one is quick to make, so it is made anew each time, and tries the command itself. */
const NEVER_KEPT = 'slideshow';

function hashOfSources() {
  const hash = createHash('sha1');
  const add = (path) => {
    if (statSync(path).isFile()) hash.update(readFileSync(path));
    else
      for (const name of readdirSync(path).sort()) {
        hash.update(name);
        add(join(path, name));
      }
  };
  for (const source of MADE_FROM) add(join(ROOT, source));
  return hash.digest('hex');
}

/** Writes what `vitrine demo` does. Drawing its films takes long, so a card is kept until what it is made from changes. */
export function writeDemoCard(card, name, dataDir) {
  const kept = join(STORE, `${name ?? 'demo'}-${hashOfSources()}`);
  if (existsSync(kept)) return cpSync(kept, card, { recursive: true });
  const { status, stderr } = vitrine([
    'demo',
    card,
    ...(name ? ['--example', name] : []),
    '--data-dir',
    dataDir,
  ]);
  if (status !== 0) throw new Error(`vitrine demo ended with ${status}: ${stderr}`);
  if (name === NEVER_KEPT) return;
  const draft = join(STORE, `draft-${process.pid}`);
  rmSync(draft, { recursive: true, force: true });
  cpSync(card, draft, { recursive: true });
  renameSync(draft, kept);
}
