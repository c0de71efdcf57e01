import { join } from 'node:path';
import { causeOf } from '../../core/problem';
import { INSTALL_ROOT } from '../app-files';
import { platformFlags, sandboxFlags } from '../stage-link/chromium-flags';
import type { Launch } from './attempt';
import { findElectron } from './find-electron';
import { handoverFlag, type Handover } from './handover';
import { CannotStart } from './supervisor';

/** V8 would let 32 MB of short-lived garbage gather in each process. The main one reads this only as it starts. */
const SMALL_HEAP = '--js-flags=--max-semi-space-size=2';

export type Launcher = (handover: Handover) => Launch;

/** Throws `CannotStart`. */
export async function inElectron(dataDir: string, operatorFlags: string): Promise<Launcher> {
  const program = await findElectron(dataDir).catch((thrown: unknown) => {
    throw new CannotStart(causeOf(thrown));
  });
  return (handover) => ({
    program,
    args: [
      ...sandboxFlags(),
      ...platformFlags(handover.safeMode ? '' : operatorFlags),
      SMALL_HEAP,
      INSTALL_ROOT,
      handoverFlag(handover),
    ],
    // With this, Electron would act as plain Node.
    env: { ELECTRON_RUN_AS_NODE: undefined },
    mayBeUnusable: true,
  });
}

export const inBrowser: Launcher = (handover) => ({
  program: process.execPath,
  args: [join(handover.slot?.root ?? INSTALL_ROOT, 'dist', 'browser-main.cjs'), handoverFlag(handover)],
});
