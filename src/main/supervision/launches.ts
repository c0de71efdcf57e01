import { join } from 'node:path';
import { causeOf } from '../../core/problem';
import { platformFlags, sandboxFlags } from '../stage-link/chromium-flags';
import { INSTALL_ROOT } from '../system/app-files';
import type { Launch } from './attempt';
import { findElectron } from './find-electron';
import { launchFlag, type LaunchOptions } from './launch-options';
import { CannotStart } from './supervisor';

/** V8 would let 32 MB of short-lived garbage gather in each process. The main one reads this only as it starts. */
const SMALL_HEAP = '--js-flags=--max-semi-space-size=2';

export type Launcher = (options: LaunchOptions) => Launch;

/** Throws `CannotStart`. */
export async function inElectron(dataDir: string, operatorFlags: string): Promise<Launcher> {
  const program = await findElectron(dataDir).catch((thrown: unknown) => {
    throw new CannotStart(causeOf(thrown));
  });
  return (options) => ({
    program,
    args: [
      ...sandboxFlags(),
      ...platformFlags(options.safeMode ? '' : operatorFlags),
      SMALL_HEAP,
      INSTALL_ROOT,
      launchFlag(options),
    ],
    // With this, Electron would act as plain Node.
    env: { ELECTRON_RUN_AS_NODE: undefined },
    mayBeUnusable: true,
  });
}

export const inBrowser: Launcher = (options) => ({
  program: process.execPath,
  args: [join(options.slot?.root ?? INSTALL_ROOT, 'dist', 'browser-main.cjs'), launchFlag(options)],
});
