import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync, type Stats } from 'node:fs';
import { open, realpath, stat } from 'node:fs/promises';

type Answer<T> = T | Promise<T>;

/** The few calls that examining a file takes. */
export interface Disk {
  realpath(path: string): Answer<string>;
  stat(path: string): Answer<Stats>;
  open(path: string): Answer<{
    stat(): Answer<Stats>;
    read(into: Buffer, offset: number, length: number, position: number): Answer<{ bytesRead: number }>;
    close(): Answer<void>;
  }>;
}

/** For the player, which a slow stick must never hold up. */
export const BACKGROUND_DISK: Disk = { realpath, stat, open };

/** For a command with nothing else to do. Handing small calls to other threads costs more than making them. */
export const BLOCKING_DISK: Disk = {
  realpath: realpathSync.native,
  stat: statSync,
  open(path) {
    const file = openSync(path, 'r');
    return {
      stat: () => fstatSync(file),
      read: (...request) => ({ bytesRead: readSync(file, ...request) }),
      close: () => closeSync(file),
    };
  },
};
