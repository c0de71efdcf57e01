import { fstatSync, openSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { IS_PACKAGED } from '../main/system/app-files';
import { errorCode } from '../main/system/system-errors';

let input: NodeJS.ReadStream | undefined;

function isRedirected(): boolean {
  try {
    return !fstatSync(0).isCharacterDevice();
  } catch (thrown) {
    return errorCode(thrown) !== 'EBADF';
  }
}

/**
 * Standard input. The packaged command on Windows is a windowed program, though, and Electron joins only its output
 * to the console. Unless a pipe or a file was given, the console's keyboard is then opened by name.
 */
function openInput(): NodeJS.ReadStream {
  if (process.platform !== 'win32' || !IS_PACKAGED || isRedirected() || process.stdin.isTTY)
    return process.stdin;
  try {
    return new ReadStream(openSync('\\\\.\\CONIN$', 'r+'));
  } catch {
    // There is no console, as under an installer.
    return process.stdin;
  }
}

export const typedInput = (): NodeJS.ReadStream => (input ??= openInput());
