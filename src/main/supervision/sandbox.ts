import { realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { AS_NOBODY, runChild } from '../system/child-process';
import { shellWord } from '../system/shell-word';
import { errorCode } from '../system/system-errors';

const SET_USER_ID = 0o4000;

export const NO_SANDBOX_HERE = 'this system does not let Electron make its sandbox';

/** Asked of the system itself, since AppArmor, two kernel settings and containers can each forbid it. */
function mayMakeNamespace(): Promise<boolean> {
  const asked = ['unshare', '--user', '--map-root-user', '--net', 'true'];
  const [program = '', ...args] = process.getuid?.() === 0 ? [...AS_NOBODY, ...asked] : asked;
  return runChild(program, args, { timeoutMs: 10_000 }).then(
    () => true,
    (thrown: unknown) => errorCode(thrown) === 'ENOENT',
  );
}

/**
 * Where an ordinary user may not make namespaces, as in Ubuntu 24.04, Electron needs its helper to run as root, and
 * npm cannot install it so. Gives the command that mends that, if it is so for the Electron at `executable`.
 */
export async function sandboxRepair(executable: string): Promise<string | undefined> {
  // The files of an AppImage cannot be changed.
  const { ELECTRON_DISABLE_SANDBOX, APPIMAGE } = process.env;
  if (process.platform !== 'linux' || ELECTRON_DISABLE_SANDBOX || APPIMAGE) return undefined;
  const helper = await realpath(join(dirname(executable), 'chrome-sandbox')).catch(() => undefined);
  if (!helper) return undefined;
  const { uid, mode } = await stat(helper);
  if ((uid === 0 && mode & SET_USER_ID) || (await mayMakeNamespace())) return undefined;
  return `sudo chown root:root ${shellWord(helper)} && sudo chmod 4755 ${shellWord(helper)}`;
}
