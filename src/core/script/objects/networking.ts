import { warning } from '../../problem';
import { Rest, type Result } from '../machine/native';
import { TransferFailure } from '../runtime/network';
import type { PlayerSide } from '../runtime/player-part';

// What the classes for the network have in common.

/** A failure takes this long, so that a script which tries again at once does not spin. */
export const FAILURE_MS = 100;

export const isPort = (port: number): boolean => port > 0 && port <= 65_535;

export const waitAfterFailure = (result: Result): Rest =>
  new Rest(
    FAILURE_MS,
    () => false,
    () => result,
  );

/** The script is told of every failure. The operator need only hear of what a setting can mend. */
export function reportFailure({ report }: Pick<PlayerSide<never>, 'report'>, thrown: unknown): void {
  if (thrown instanceof TransferFailure && thrown.needsLan)
    report(
      warning('needs-lan', `${thrown.message}. To allow it, run: vitrine settings set network.lan true`),
    );
}
