import type { WritableVolume } from '../../card/card-files';
import type { Clock, SimulatedClock } from '../../clock';
import { NO_NETWORK } from '../../script/runtime/network';
import { simulatedPace } from '../../script/runtime/pace';
import { CompiledScript } from '../../script/session/compiled-script';
import { Session } from '../../script/session/session';
import { Member } from '../../sync/member';
import { USUAL_SCREEN, type ScriptHost, type ScriptMemory } from '../../script/runtime/script-host';

const ANY_PORT = 49_152;

/** A group of one, which leads at once. */
export const loneMember = (clock: Clock): Member =>
  new Member({
    ...{ id: 'simulated', clock, role: () => 'auto', trouble: () => undefined },
    report: () => ({ name: '', card: null, screen: 0, errorMs: null, lacksFiles: false }),
  });

/** It stores nothing. */
export function passingMemory(): ScriptMemory {
  const remembered = new Map<string, Map<string, string>>();
  return {
    read: (owner) => Promise.resolve(Object.fromEntries(remembered.get(owner) ?? [])),
    write(owner, key, value) {
      const kept = remembered.get(owner) ?? new Map<string, string>();
      if (value === undefined) kept.delete(key);
      else remembered.set(owner, kept.set(key, value));
    },
  };
}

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
    network: NO_NETWORK,
    memory: passingMemory(),
    startThread: (callPlayer, _, compiled) =>
      new Session({ clock, pace, callPlayer }, compiled instanceof CompiledScript ? compiled : undefined),
    watchHeldButtons: () => nothing,
    followsLeader: () => false,
    uptimeMs: () => clock.now(),
    screenSize: () => Promise.resolve(USUAL_SCREEN),
    setClock(wallTime) {
      clock.setWallTime(wallTime);
      return true;
    },
    reboot,
    useSerial: (port) => port === 0 || port === 1,
    sendSerial: nothing,
    listen: (port) =>
      Promise.resolve({ port: port || ANY_PORT, send: nothing, joinGroup: () => true, close: nothing }),
    sendDatagram: nothing,
    joinGroup: () => ({ member, leave: nothing }),
  };
}
