import { causeOf } from '../../../core/problem';
import { runChild, startChild, type Child, type RunOptions } from '../../system/child-process';
import type { Handle } from './connection';

/** Has Linux end the program when this one ends, however that happens. It would otherwise keep its device. */
const TIED_TO_US = ['--pdeathsig', 'KILL', '--'];

let canTie: Promise<boolean> | undefined;

/** Starts a program that holds a device for as long as it runs. `lost` hears why it ended. */
export async function startHelper(
  program: string,
  args: readonly string[],
  lost: (cause: unknown) => void,
  given?: RunOptions,
): Promise<Child & Handle> {
  canTie ??= runChild('setpriv', [...TIED_TO_US, 'true']).then(
    () => true,
    () => false,
  );
  const options = { ...given, isLasting: true };
  const child = (await canTie)
    ? startChild('setpriv', [...TIED_TO_US, program, ...args], options)
    : startChild(program, args, options);
  const ended = child.finished.then(
    () => lost(`${program} ended`),
    (thrown: unknown) =>
      lost(
        causeOf(thrown)
          .split('\n', 1)
          .join()
          .replace(/^\[.*?\] /, ''),
      ),
  );
  return {
    ...child,
    close() {
      child.kill();
      return ended;
    },
  };
}
