import { watchedFolder } from './folder-sticks';
import { LinuxSticks } from './linux-sticks';
import type { StickSource, Warn } from './stick';
import { WindowsSticks } from './windows-sticks';

export function stickSource(watch: string, warn: Warn): StickSource {
  if (watch) return watchedFolder(watch, warn);
  return process.platform === 'win32' ? new WindowsSticks(warn) : new LinuxSticks(warn);
}
