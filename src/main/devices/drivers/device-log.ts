import type { Log } from '../../../core/events';
import { problemAt, warning, wholeFile } from '../../../core/problem';

/** A device as the operator is told of it. */
export interface Device {
  name: string;
  /** The setting that its problems are placed at. */
  setting: string;
  /** What to try when it fails. */
  fix: string;
}

export const WORKING = 'working';

/** Tells of each loss and return of a device once, and knows how each is now. */
export class DeviceLog {
  /** By name: `WORKING`, or why it is not. */
  readonly states = new Map<string, string>();
  private readonly told = new Set<string>();

  constructor(private readonly log: Log) {}

  works({ name }: Device): void {
    if (this.states.get(name) !== WORKING) this.log({ type: 'status', text: `Using ${name}.` });
    this.states.set(name, WORKING);
  }

  fails({ name, setting, fix }: Device, cause: string): void {
    const isNews = (this.states.get(name) ?? WORKING) === WORKING;
    this.states.set(name, cause);
    const message = `${name} cannot be used: ${cause}. ${fix} It is picked up once it works.`;
    if (isNews) this.warn(setting, 'device-lost', message);
  }

  forget({ name }: Device): void {
    this.states.delete(name);
  }

  /** For what would otherwise be said thousands of times. */
  warnOnce(setting: string, code: string, message: string): void {
    if (!this.told.has(message)) this.warn(setting, code, message);
    this.told.add(message);
  }

  private warn(setting: string, code: string, message: string): void {
    this.log({ type: 'problem', ...problemAt(wholeFile(setting), warning(code, message)) });
  }
}
