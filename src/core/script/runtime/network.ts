import type { Cancel } from '../../clock';

// What a script may do on the network. The host holds it to the operator's rules.

export type Headers = Record<string, string>;

export interface WebRequest {
  url: string;
  method: string;
  headers: Headers;
  body: Uint8Array | undefined;
  /** Of the answer. */
  mostBytes: number;
}

export interface WebAnswer {
  status: number;
  headers: Headers;
  body: AsyncIterable<Uint8Array>;
}

/** Scripts know these as curl's error numbers, made negative. */
export const TRANSFER_CODES = {
  badAddress: -3,
  unknownHost: -6,
  noConnection: -7,
  cannotWrite: -23,
  cannotRead: -26,
  timedOut: -28,
  brokenOff: -56,
  untrusted: -60,
  tooLarge: -63,
};

export class TransferFailure extends Error {
  constructor(
    readonly kind: keyof typeof TRANSFER_CODES,
    message: string,
    readonly needsLan = false,
  ) {
    super(message);
  }
}

export interface ByteSource {
  name: string;
  size: number;
  read(start: number, length: number): Promise<Uint8Array>;
}

/** A request to a script's server. */
export interface Visit {
  method: string;
  url: string;
  headers: Headers;
  /** Each throws past the limit. */
  body(mostBytes: number): AsyncIterable<Uint8Array>;
  form(mostBytes: number): Promise<[string, string][]>;
  /** Without a type among the headers, a file has that of its name. */
  respond(status: number, headers: [string, string][], body: Uint8Array | ByteSource): void;
  onClose(action: () => void): void;
}

export interface Connection {
  readonly address: string;
  /** After each block, no other comes until `resume`. */
  listen(received: (bytes: Uint8Array) => void, closed: () => void): void;
  resume(): void;
  /** One whose other end does not take what is sent is closed. */
  send(bytes: Uint8Array): void;
  close(): void;
}

export interface NetworkFacts {
  hostname: string;
  address: string;
  netmask: string;
  mac: string;
}

/** What opens a port gives the way to close it, or nothing if it is taken. */
export interface ScriptNetwork {
  /** The answer, and its body, throw `TransferFailure`. */
  request(asked: WebRequest): { answer: Promise<WebAnswer>; cancel: Cancel };
  serveWeb(port: number, visited: (visit: Visit) => void): Promise<Cancel | undefined>;
  listen(port: number, connected: (connection: Connection) => void): Promise<Cancel | undefined>;
  /** Throws `TransferFailure`. */
  connect(host: string, port: number): Promise<Connection>;
  describe(): NetworkFacts;
}

export const LOOPBACK_FACTS: NetworkFacts = {
  hostname: 'vitrine',
  address: '127.0.0.1',
  netmask: '255.0.0.0',
  mac: '00:00:00:00:00:00',
};

const unreachable = (): Promise<never> =>
  Promise.reject(new TransferFailure('unknownHost', 'a simulation has no network'));
const nothing = (): void => undefined;

/** It opens nothing, and reaches nothing. */
export const NO_NETWORK: ScriptNetwork = {
  request: () => ({ answer: unreachable(), cancel: nothing }),
  serveWeb: () => Promise.resolve(nothing),
  listen: () => Promise.resolve(nothing),
  connect: unreachable,
  describe: () => LOOPBACK_FACTS,
};
