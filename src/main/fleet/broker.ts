import type { Socket } from 'node:net';

/** The fleet's way to its players, through its own broker or an existing one. */
export interface Broker {
  /** Why it cannot be used just now. */
  readonly trouble: string | null;
  send(topic: string, payload: string): void;
  /** Takes the connection of a client, if it is the fleet's own. */
  accept(socket: Socket): void;
  /** Ends a player's connections, as far as it can, and drops what is retained of it. */
  forget(name: string): void;
  close(): Promise<void>;
}

export type Hear = (topic: string, payload: Buffer, isRetained: boolean) => void;
