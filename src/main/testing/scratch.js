import { mkdtempSync, promises } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { writeCard } from '../../../e2e/rig/media.js';
import { MediaEngine } from '../media/media-engine';
import { openCard } from '../media/open-card';
import { DEFAULT_SETTINGS } from '../settings/settings-table';

/** A folder that lasts as long as the test. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'vitrine-test-'));
  // On Windows a folder cannot go until every file in it has been closed.
  onTestFinished(() => promises.rm(folder, { recursive: true, force: true, maxRetries: 10 }));
  return writeCard(folder, files);
}

/** A real card on disk, with a real media engine. */
export async function realCard(
  files,
  { settings, dataDir = scratch(), root = scratch(files), ...options } = {},
) {
  const reported = [];
  const engine = new MediaEngine(
    dataDir,
    () => ({ ...DEFAULT_SETTINGS, ...settings }),
    (problem) => reported.push(problem),
  );
  const card = await openCard(root, engine, options);
  onTestFinished(() => card.media.close());
  return { card, engine, root, dataDir, reported };
}
