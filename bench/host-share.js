import { readFileSync } from 'node:fs';

/** The eighth figure is the time for which a virtual machine was ready to run, and its host ran something else. */
const ticks = () => readFileSync('/proc/stat', 'utf8').split(/\s+/).slice(1, 9).map(Number);

/** Gives what tells the share of the processor, in percent, that the host has taken since. */
export function watchHostShare() {
  const before = ticks();
  return () => {
    const spent = ticks().map((now, at) => now - before[at]);
    return (100 * spent.at(-1)) / spent.reduce((sum, one) => sum + one);
  };
}
