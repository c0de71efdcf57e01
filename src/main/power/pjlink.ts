import { createHash, randomBytes } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import type { ProjectorAddress } from '../settings/network-settings';

const ANSWER_PATIENCE_MS = 5000;
/** The protocol's longest line has 136 bytes. */
const LONGEST_LINE = 1024;

export class WrongPassword extends Error {}

const digest = (kind: 'md5' | 'sha256', text: string): string => createHash(kind).update(text).digest('hex');

/** One connection, which is read line by line. */
class Line {
  private readonly socket: Socket;
  private readonly chunks: AsyncIterator<string, undefined>;
  private unread = '';

  constructor({ host, port }: ProjectorAddress, signal: AbortSignal) {
    this.socket = connect({ host, port }).setEncoding('latin1');
    this.chunks = this.socket.on('error', () => undefined)[Symbol.asyncIterator]();
    const close = (): void => this.close();
    signal.addEventListener('abort', close);
    this.socket.on('close', () => signal.removeEventListener('abort', close));
    if (signal.aborted) close();
  }

  async read(): Promise<string> {
    const timer = setTimeout(() => this.socket.destroy(new Error('it does not answer')), ANSWER_PATIENCE_MS);
    try {
      while (!this.unread.includes('\r')) {
        if (this.unread.length > LONGEST_LINE) throw new Error('it does not speak PJLink');
        const { value } = await this.chunks.next();
        if (value === undefined) throw new Error('it closed the connection');
        this.unread += value;
      }
    } finally {
      clearTimeout(timer);
    }
    const [line = '', ...rest] = this.unread.split('\r');
    this.unread = rest.join('\r');
    return line.replaceAll('\0', '').trim();
  }

  ask(text: string): Promise<string> {
    this.socket.write(`${text}\r`);
    return this.read();
  }

  close(): void {
    this.socket.destroy();
  }
}

/** Sends a command such as `%1POWR ?`, and gives what follows the equals sign. */
export type Ask = (command: string) => Promise<string>;

/** Speaks PJLink, classes 1 and 2, with one projector. A projector takes one connection at a time, so each is short. */
export class PjLink {
  /** Version 2.10 brought SHA-256. An earlier projector takes the question about that for a wrong password. */
  private knowsOnlyMd5 = false;

  constructor(private readonly address: ProjectorAddress) {}

  async talk<Result>(signal: AbortSignal, work: (ask: Ask) => Promise<Result>): Promise<Result> {
    const line = new Line(this.address, signal);
    try {
      let proof = await this.logIn(line);
      if (proof !== undefined)
        return await work(async (command) => {
          const sent = (proof ?? '') + command;
          proof = '';
          return this.valueOf(await line.ask(sent), command);
        });
    } finally {
      line.close();
    }
    this.knowsOnlyMd5 = true;
    return this.talk(signal, work);
  }

  /** Gives what goes before the first command. Undefined if it has to be asked anew, by MD5. */
  private async logIn(line: Line): Promise<string | undefined> {
    const { password } = this.address;
    const [, isOpen, challenge] = /^PJLINK (?:(0)|1 (\w{8}))$/i.exec(await line.read()) ?? [];
    if (isOpen) return '';
    if (!challenge) throw new Error('it does not speak PJLink');
    if (!password) throw new WrongPassword('it asks for a password');
    if (this.knowsOnlyMd5) return digest('md5', challenge + password);
    const theirs = /^PJLINK 2 ([\da-f]{32})$/i.exec(await line.ask('PJLINK 2').catch(() => ''))?.[1];
    if (!theirs) return undefined;
    const ours = randomBytes(16);
    const mixed = Buffer.from(Buffer.from(theirs, 'hex').map((byte, at) => byte ^ (ours[at] ?? 0)));
    return ours.toString('hex') + digest('sha256', mixed.toString('hex') + password);
  }

  private valueOf(answer: string, command: string): string {
    if (/^PJLINK ERRA/i.test(answer)) {
      this.knowsOnlyMd5 = false;
      throw new WrongPassword('it refuses the password');
    }
    if (answer.slice(2, 7).toUpperCase() !== `${command.slice(2, 6)}=`)
      throw new Error('it does not speak PJLink');
    return answer.slice(7).toUpperCase();
  }
}
