import type { Bias } from '../../settings/wire';
import { runChild } from '../../system/child-process';
import { NoDriver } from '../drivers/connection';

/** How one major version of libgpiod's tools is called. Their flags differ, and so does the number of a falling edge. */
export interface Gpiod {
  /** Makes gpiomon print "LINE EDGE" for each change, where a rising edge is 1. */
  monitor(chip: string, lines: string[], bias: Bias): string[];
  /** Makes gpioget print each line's level, as 0 or 1. */
  read(chip: string, lines: string[], bias: Bias): string[];
  /** Makes gpioset drive a line until it is ended. */
  hold(chip: string, line: string, isHigh: boolean): string[];
}

const FORMAT = '--format=%o %e';
const VERSION_TIMEOUT_MS = 5000;

/** Leaving the flag out also serves tools before 1.5, which lack it. */
const biasFlag = (bias: Bias, none: string): string[] =>
  bias === 'as-is' ? [] : [`--bias=${bias === 'no-pull' ? none : bias}`];

const GPIOD_1: Gpiod = {
  monitor: (chip, lines, bias) => ['--line-buffered', FORMAT, ...biasFlag(bias, 'disable'), chip, ...lines],
  read: (chip, lines, bias) => [...biasFlag(bias, 'disable'), chip, ...lines],
  hold: (chip, line, isHigh) => ['--mode=signal', chip, `${line}=${Number(isHigh)}`],
};

const GPIOD_2: Gpiod = {
  monitor: (chip, lines, bias) => [`--chip=${chip}`, FORMAT, ...biasFlag(bias, 'disabled'), ...lines],
  read: (chip, lines, bias) => [`--chip=${chip}`, '--numeric', ...biasFlag(bias, 'disabled'), ...lines],
  hold: (chip, line, isHigh) => [`--chip=${chip}`, `${line}=${Number(isHigh)}`],
};

export async function findGpiod(): Promise<Gpiod> {
  const said = await runChild('gpiomon', ['--version'], { timeoutMs: VERSION_TIMEOUT_MS }).catch(() => '');
  // "gpiomon (libgpiod) v2.2", and from 2.3 on "gpiomon v2.3 (libgpiod v2.3)".
  const major = /\(libgpiod\)? v(\d+)/.exec(said)?.[1];
  if (major) return major === '1' ? GPIOD_1 : GPIOD_2;
  throw new NoDriver(
    'GPIO cannot be used, as gpiomon was not found. All else works. Install the gpiod package.',
  );
}
