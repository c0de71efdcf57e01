import { OPERATOR_CHORD } from '../../core/stage/operator';
import type { Settings } from '../settings/settings-table';

interface Start {
  kiosk?: boolean;
}

/** Visitors are expected: only the PIN changes anything, or leads out. */
export const isLocked = ({ kiosk = false }: Start, settings: Settings): boolean =>
  kiosk || settings['operator.pin'] !== '';

export function waysOut(start: Start, settings: Settings): string {
  return isLocked(start, settings)
    ? `To quit, open the operator screen with ${OPERATOR_CHORD}, or press Ctrl+C here.`
    : `Press Ctrl+Q to quit, or ${OPERATOR_CHORD} for the operator screen.`;
}
