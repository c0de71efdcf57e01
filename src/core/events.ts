import { describeProblem, type Problem } from './problem';
import { withoutSecrets } from './secrets';

/** What the event log and `simulate` tell. */
export type PlayerEvent =
  /** `url` is what a script gave its roHtmlWidget. */
  | { type: 'play'; file: string; url?: string }
  /** A schedule has switched the screen off. */
  | { type: 'off' }
  | { type: 'lights'; on: number[] }
  | { type: 'counter'; section: string; key: string; value: number }
  | { type: 'send'; via: 'udp' | 'serial' | 'tcp'; text: string }
  | { type: 'print' | 'debug'; text: string }
  /** `fault` marks a fault of the player itself, which has no place on a card. */
  | { type: 'status'; text: string; fault?: 'stage-stopped' | 'internal-error' }
  | ({ type: 'problem' } & Problem);

export type Log = (event: PlayerEvent) => void;

/** Keeps a card's text from steering the terminal that shows it. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, '\ufffd');
}

/** The event with no password in any of its texts. */
export const fitToLog = (event: PlayerEvent): PlayerEvent =>
  Object.fromEntries(
    Object.entries(event).map(([key, value]) => [
      key,
      typeof value === 'string' ? withoutSecrets(value) : value,
    ]),
  ) as PlayerEvent;

export function describeEvent(event: PlayerEvent): string {
  switch (event.type) {
    case 'play':
      return printable(`play ${event.file}`);
    case 'off':
      return 'off';
    case 'lights':
      return event.on.length ? `lights on: ${event.on.join(', ')}` : 'lights all off';
    case 'counter':
      return printable(`counter ${event.key} in ${event.section} is ${event.value}`);
    case 'send':
      return printable(`send by ${event.via}: ${event.text}`);
    case 'problem':
      return printable(describeProblem(event));
    case 'status':
      return printable(event.text);
    default:
      return printable(`${event.type}: ${event.text}`);
  }
}

const REMEMBERED_PROBLEMS = 50_000;

/** A looping card meets the same problem on every pass; the operator is told once. */
export function withoutRepeatedProblems(log: Log): Log {
  const told = new Set<string>();
  return (event) => {
    if (event.type === 'problem') {
      const key = describeProblem(event);
      if (told.has(key)) return;
      if (told.size >= REMEMBERED_PROBLEMS) told.clear();
      told.add(key);
    }
    log(event);
  };
}

/**
 * One loading of a stick. Once it `isOver`, the stick has gone or has been loaded again, or another plays. With no
 * name, it stands for a problem that passes.
 */
export interface StickLoading {
  name?: string;
  isOver: boolean;
}

/** A log that can be told which stick an event is about. */
export type StickLog = (event: PlayerEvent, about?: StickLoading) => void;
