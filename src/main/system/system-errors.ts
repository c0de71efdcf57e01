import { causeOf } from '../../core/problem';

const PLAIN_WORDS = new Map([
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EBUSY', 'another program has it open'],
  ['EIO', 'the device reports a read or write error'],
  ['ENOENT', 'it is not there'],
  ['ENOTDIR', 'part of its path is not a folder'],
  ['EEXIST', 'a file is in the way'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk is full'],
  ['EADDRINUSE', 'another program has it'],
  ['ECONNREFUSED', 'nothing is listening there'],
  ['ENOTFOUND', 'its name is not known'],
  ['ENETUNREACH', 'no network leads there'],
  ['EHOSTUNREACH', 'no network leads there'],
  ['EROFS', 'the disk is read-only'],
]);

export function errorCode(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

/** The cause of a failed system call, in a technician's words. */
export function plainCause(thrown: unknown): string {
  return PLAIN_WORDS.get(errorCode(thrown) ?? '') ?? causeOf(thrown);
}

export function isProcessAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return errorCode(thrown) === 'EPERM';
  }
}
