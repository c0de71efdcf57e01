import { afterEach, describe, expect, it, vi } from 'vitest';
import { renamePatiently, renamePatientlySync } from './rename';

const rename = vi.hoisted(() => vi.fn());
vi.mock('node:fs', () => ({ renameSync: rename }));
vi.mock('node:fs/promises', () => ({ rename: async () => rename() }));
vi.mock('node:timers/promises', () => ({ setTimeout: async () => undefined }));
afterEach(() => vi.unstubAllGlobals());

describe.each([renamePatiently, renamePatientlySync])('%o', (renameFile) => {
  async function outcome(platform, code, refusals) {
    vi.stubGlobal('process', { ...process, platform });
    rename.mockReset().mockImplementation(() => {
      if (refusals-- > 0) throw Object.assign(new Error(code), { code });
    });
    const renamed = (async () => renameFile('a', 'b'))();
    return renamed.then(
      () => `done in ${rename.mock.calls.length}`,
      () => (rename.mock.calls.length > 1 ? 'given up' : 'refused'),
    );
  }

  it('waits out a file that is held on Windows, but not for ever, and nothing else', async () => {
    expect(await outcome('win32', 'EPERM', 3)).toBe('done in 4');
    expect(await outcome('win32', 'EBUSY', Infinity)).toBe('given up');
    expect(await outcome('win32', 'ENOENT', 1)).toBe('refused');
    expect(await outcome('linux', 'EPERM', 1)).toBe('refused');
  });
});
