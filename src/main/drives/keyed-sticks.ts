import { createHash, timingSafeEqual } from 'node:crypto';
import { decodeLines } from '../../core/card/text';
import { KEY_FILE } from '../settings/settings-table';
import { DiskVolume } from './disk-volume';
import type { Stick } from './stick';

/** Windows hides a name's ending, so people type it again or leave it off. */
export const isKeyFile = (name: string): boolean => /^vitrine[-. _]key(\.txt){0,2}$/i.test(name);

const LONGEST_KEY_BYTES = 4096;
const LOOK_AGAIN_MS = 1000;

const digest = (key: string): Buffer => createHash('sha256').update(key.trim().normalize()).digest();

/** Why it is not the operator's, if it is not. */
async function lackOf({ root }: Stick, key: string): Promise<string | undefined> {
  const volume = new DiskVolume(root);
  const files = (await volume.list('').catch(() => [])).filter(
    ({ name, kind }) => kind === 'file' && isKeyFile(name),
  );
  for (const { name } of files) {
    const bytes = await volume.read(name, { start: 0, length: LONGEST_KEY_BYTES }).catch(() => undefined);
    const line = (bytes && decodeLines(bytes))?.find(Boolean) ?? '';
    if (timingSafeEqual(digest(line), digest(key))) return undefined;
  }
  return files[0] ? `its ${files[0].name} does not hold drives.key` : `it has no ${KEY_FILE}`;
}

/** Lets only the sticks that carry the operator's key through. Nothing else on the others is read. */
export class KeyCheck {
  private known = new Map<string, { lack: string | undefined; atMs: number }>();

  constructor(
    private readonly key: string,
    private readonly ignored: (stick: Stick, why: string) => void,
  ) {}

  async admit(sticks: Stick[]): Promise<Stick[]> {
    if (!this.key.trim()) return sticks;
    const known: KeyCheck['known'] = new Map();
    for (const stick of sticks) {
      const before = this.known.get(stick.id);
      const stands = before && (!before.lack || performance.now() < before.atMs + LOOK_AGAIN_MS);
      const now = stands ? before : { lack: await lackOf(stick, this.key), atMs: performance.now() };
      if (now.lack && now.lack !== before?.lack) this.ignored(stick, now.lack);
      known.set(stick.id, now);
    }
    this.known = known;
    return sticks.filter(({ id }) => !known.get(id)?.lack);
  }
}
