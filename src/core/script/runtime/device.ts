import type { Canvas } from '../../card/video-mode';
import { DEFAULT_SCRIPT_OPTIONS, type ScriptOptions } from './link';
import type { ObjectClass } from './object-class';

/** The player that a script is told it runs on. */
export type Device = Pick<ScriptOptions, 'model' | 'version'>;

const LATER_DEVICE: Device = { model: 'XT1144', version: '8.0.0' };
/** These show a script for a later player too, though they are no class here. */
const OTHER_SIGNS = ['roNodeJs', 'roMediaStreamer', 'FirmwareIsAtLeast'];

export function versionNumber(version: string): number {
  const [major = 0, minor = 0, build = 0] = version.split('.').map((part) => parseInt(part, 10) || 0);
  return major * 65_536 + minor * 256 + build;
}

/** Scripts for later players refuse an early version, so they are told a later one unless the operator has set any. */
export function deviceFor(texts: string[], set: Device, classes: Iterable<ObjectClass>): Device {
  const signs = [...classes].flatMap(({ name, isLater }) => (isLater ? name : []));
  const sign = new RegExp(`\\b(${[...new Set(signs), ...OTHER_SIGNS].join('|')})\\b`, 'i');
  if (set.version !== DEFAULT_SCRIPT_OPTIONS.version || !texts.some((text) => sign.test(text))) return set;
  return { ...LATER_DEVICE, ...(set.model !== DEFAULT_SCRIPT_OPTIONS.model && { model: set.model }) };
}

export const isLater = ({ version }: Device): boolean => versionNumber(version) >= versionNumber('6');

const FULL_SCREEN =
  /"roRectangle"\s*,\s*0\s*,\s*0\s*,\s*(1920\s*,\s*1080|1280\s*,\s*720|3840\s*,\s*2160)\s*\)/i;

/** Many later scripts write out the size of their one screen, and set no mode. That size then fills any screen. */
export function canvasWrittenIn(text: string): Canvas | undefined {
  const [width, height] = FULL_SCREEN.exec(text)?.[1]?.split(',').map(Number) ?? [];
  return width && height ? { width, height, aspect: width / height } : undefined;
}
