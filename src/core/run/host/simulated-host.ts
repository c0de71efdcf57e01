import type { WritableVolume } from '../../card/card-files';
import type { Clock, SimulatedClock } from '../../clock';
import { simulatedPace } from '../../script/runtime/pace';
import { Session } from '../../script/session/session';
import { Member } from '../../sync/member';
import { USUAL_SCREEN, type ScriptHost } from './script-host';

/** A group of one, which leads at once. */
export const loneMember = (clock: Clock): Member =>
  new Member({
    ...{ id: 'simulated', clock, role: () => 'auto', trouble: () => undefined },
    report: () => ({ name: '', card: null, screen: 0, errorMs: null, lacksFiles: false }),
  });

/** Runs scripts on the caller's thread, with ports that lead nowhere and nobody at the shell. */
export function simulatedScriptHost(
  clock: SimulatedClock,
  volume: WritableVolume,
  reboot: () => void,
  member = loneMember(clock),
): ScriptHost {
  const nothing = (): void => undefined;
  // Shared by every start, or a script that fails after long work would be given that much again each time.
  const pace = simulatedPace(clock);
  return {
    uniqueId: 'SIMULATED000',
    volume,
    consoles: { isAttended: false, say: nothing, showProblem: nothing, scriptChanged: nothing },
    startThread: (callPlayer) => new Session({ clock, pace, callPlayer }),
    uptimeMs: () => clock.now(),
    screenSize: () => Promise.resolve(USUAL_SCREEN),
    setClock(wallTime) {
      clock.setWallTime(wallTime);
      return true;
    },
    reboot,
    useSerial: (port) => port === 0 || port === 1,
    sendSerial: nothing,
    listen: () => Promise.resolve(nothing),
    sendDatagram: nothing,
    joinGroup: () => ({ member, leave: nothing }),
  };
}
