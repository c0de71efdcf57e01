import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire, wrap } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { writeAtomically } from './write-atomically';

const SUM_BYTES = 20;
/** By then, the functions that a start needs have been compiled too. */
const STORE_AFTER_MS = 5000;

/** V8 checks only the length of the source, and crashes on code that is damaged. */
const sumOf = (source: Buffer, code: Buffer): Buffer =>
  createHash('sha1').update(source).update(code).digest();

function storedCode(path: string, source: Buffer): Buffer | undefined {
  try {
    // Root is not to run what another user can write.
    const owners = [dirname(path), path].map((one) => statSync(one).uid);
    if (process.getuid && owners.some((owner) => owner !== process.getuid?.())) return undefined;
    const stored = readFileSync(path);
    const code = stored.subarray(SUM_BYTES);
    return sumOf(source, code).equals(stored.subarray(0, SUM_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a bundle as `require` would, from the code that an earlier start compiled into `store`. Gives whether there was any. */
export function runCompiled(bundle: string, store: string): boolean {
  const source = readFileSync(bundle);
  const cachedData = storedCode(store, source);
  const script = new Script(wrap(source.toString()), { filename: bundle, cachedData });
  const wasCompiled = script.cachedDataRejected === false;
  if (!wasCompiled)
    setTimeout(() => {
      const code = script.createCachedData();
      writeAtomically(store, Buffer.concat([sumOf(source, code), code])).catch(() => undefined);
    }, STORE_AFTER_MS).unref();
  const module = { exports: {} };
  const run = script.runInThisContext() as (...scope: unknown[]) => void;
  run(module.exports, createRequire(bundle), module, bundle, dirname(bundle));
  return wasCompiled;
}
