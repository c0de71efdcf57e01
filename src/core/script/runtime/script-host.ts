import type { WritableVolume } from '../../card/card-files';
import type { Cancel } from '../../clock';
import type { Size } from '../../media';
import type { Problem } from '../../problem';
import type { Ports } from '../../show/program';
import type { Member } from '../../sync/member';
import type { CallPlayer, ScriptThread } from './link';
import type { ScriptNetwork } from './network';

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

export interface DatagramSocket {
  port: number;
  send(datagram: Datagram): void;
  /** Gives whether it could. */
  joinGroup(address: string): boolean;
  close(): void;
}

/** Small things that outlive a restart, such as a video mode. An `owner` is the text of a script, or a name. */
export interface ScriptMemory {
  read(owner: string): Promise<Record<string, string>>;
  /** Undefined erases it. */
  write(owner: string, key: string, value: string | undefined): void;
}

/** What a script needs of its host, beyond what every show does. */
export interface ScriptHost {
  uniqueId: string;
  volume: WritableVolume;
  consoles: Consoles;
  network: ScriptNetwork;
  memory: ScriptMemory;
  /** `crashed` is for a thread that has died. `compiled` is what loading the script has left. */
  startThread(callPlayer: CallPlayer, crashed: (cause: string) => void, compiled: unknown): ScriptThread;
  /** Tells of each button that is down now, and of any that a board finds down as it opens. */
  watchHeldButtons(found: (button: number) => void): Cancel;
  uptimeMs(): number;
  screenSize(): Promise<Size>;
  /** Gives false if it could not be stored. */
  setClock(wallTime: number): boolean;
  reboot(): void;
  /** Null closes it. Gives whether there is such a port. */
  useSerial(port: number, setup: Ports['serial'], received: (bytes: Uint8Array) => void): boolean;
  sendSerial(port: number, bytes: Uint8Array): void;
  /** Gives nothing if the port is taken. With 0, any is used. */
  listen(port: number, received: (datagram: Datagram) => void): Promise<DatagramSocket | undefined>;
  sendDatagram(datagram: Datagram): void;
  /** The operator's group, or else one of that name. */
  joinGroup(domain: string): { member: Member; leave: Cancel };
  /** Whether another player's clock is the one that this one follows. */
  followsLeader(): boolean;
  /** The prompt with no script leaves the card playing until it first needs the screen or a device. */
  takeOver?: (() => void) | undefined;
}
