import type { WritableVolume } from '../../card/card-files';
import type { Cancel } from '../../clock';
import type { Size } from '../../media';
import type { Problem } from '../../problem';
import type { CallPlayer, ScriptThread } from '../../script/runtime/link';
import type { Ports } from '../../show/program';
import type { Member } from '../../sync/member';

/** What a script is told where there is no screen. */
export const USUAL_SCREEN: Size = { width: 1920, height: 1080 };

/** Whoever is at the shell. */
export interface Consoles {
  /** One is connected, and has been typed on lately. */
  readonly isAttended: boolean;
  say(lines: string[]): void;
  /** A problem that is already the last thing on a console is not shown there again. */
  showProblem(problem: Problem): void;
  /** A script has stopped, gone on or ended. */
  scriptChanged(): void;
}

export interface Datagram {
  bytes: Uint8Array;
  address: string;
  port: number;
}

/** What a script needs of its host, beyond what every show does. */
export interface ScriptHost {
  uniqueId: string;
  volume: WritableVolume;
  consoles: Consoles;
  /** `crashed` is for a thread that has died. */
  startThread(callPlayer: CallPlayer, crashed: (cause: string) => void): ScriptThread;
  uptimeMs(): number;
  screenSize(): Promise<Size>;
  /** Gives false if it could not be stored. */
  setClock(wallTime: number): boolean;
  reboot(): void;
  /** Null closes it. Gives whether there is such a port. */
  useSerial(port: number, setup: Ports['serial'], received: (bytes: Uint8Array) => void): boolean;
  sendSerial(port: number, bytes: Uint8Array): void;
  /** Gives the way to stop, or nothing if the port is taken. */
  listen(port: number, received: (datagram: Datagram) => void): Promise<Cancel | undefined>;
  sendDatagram(datagram: Datagram): void;
  /** The operator's group, or else one of that name. */
  joinGroup(domain: string): { member: Member; leave: Cancel };
  /** The prompt with no script leaves the card playing until it first needs the screen or a device. */
  takeOver?: (() => void) | undefined;
}
