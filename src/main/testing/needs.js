import { lstatSync, symlinkSync } from 'node:fs';
import { TestRunner } from 'vitest';

const skip = (why) => TestRunner.getCurrentTest().context.skip(why);

/** Skips the rest of the running test elsewhere, and says why. */
export function needsLinux(what) {
  if (process.platform !== 'linux') skip(`needs Linux, for ${what}`);
}

/** Windows lets only administrators link to a file. Where it refuses, the rest of the running test is skipped. */
export function link(target, path, type) {
  try {
    symlinkSync(target, path, type);
    lstatSync(path);
  } catch (thrown) {
    if (process.platform !== 'win32') throw thrown;
    skip('needs the right to make symbolic links');
  }
}
