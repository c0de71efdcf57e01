import { existsSync } from 'node:fs';
import { runChild, type RunOptions } from '../system/child-process';

/** A sound device as PulseAudio, or PipeWire in its place, has it. */
export interface Sink {
  name: string;
  /** Also the label that Chromium gives it. */
  description: string;
  channels: number;
  isDefault: boolean;
  isMuted: boolean;
  /** Of its quietest and loudest channel, in percent. */
  volume: [least: number, most: number];
  /** The sockets that it can play on, and the one that it does. */
  ports: string[];
  activePort: string;
}

/** PulseAudio and PipeWire make this sink up when they have none. */
export const NO_SINK = 'auto_null';
const PATIENCE_MS = 2000;

/** `sudo` and a system service drop the variable, though the user's sound server is there. */
const runtimeFolder = (): string => process.env.XDG_RUNTIME_DIR ?? `/run/user/${process.getuid?.() ?? 0}`;

/** pactl's output is translated otherwise. */
export const pactlOptions = (): RunOptions => ({
  env: {
    LC_ALL: 'C.UTF-8',
    LANGUAGE: '',
    ...(existsSync(runtimeFolder()) && { XDG_RUNTIME_DIR: runtimeFolder() }),
  },
});

export const pactl = (args: string[], timeoutMs = PATIENCE_MS): Promise<string> =>
  runChild('pactl', args, { ...pactlOptions(), timeoutMs });

/** One line of an entry in `pactl list`. */
export const fieldOf = (entry: string, label: string): string =>
  new RegExp(`^\\t${label}: (.*)$`, 'm').exec(entry)?.[1] ?? '';

/** The items under a heading of such an entry, each with the lines that are indented below it. */
export const itemsOf = (entry: string, heading: string): string[] =>
  new RegExp(`^\\t${heading}:\\n((?:\\t\\t.*\\n?)*)`, 'm')
    .exec(entry)?.[1]
    ?.split(/^\t\t(?!\t)/m)
    .filter(Boolean) ?? [];

/** An item reads "NAME: DESCRIPTION (DETAILS)". A name may hold colons, but none with a space after it. */
export const nameOfItem = (item: string): string => item.split(': ', 1).join();

export function parseSinks(list: string, info: string): Sink[] {
  const defaultName = /^Default Sink: (.*)$/m.exec(info)?.[1];
  return list.split(/^Sink #/m).flatMap((entry): Sink[] => {
    const name = fieldOf(entry, 'Name');
    const percents = fieldOf(entry, 'Volume')
      .match(/\d+(?=%)/g)
      ?.map(Number) ?? [100];
    if (!name) return [];
    return [
      {
        name,
        description: fieldOf(entry, 'Description'),
        channels: Number(/(\d+)ch/.exec(fieldOf(entry, 'Sample Specification'))?.[1] ?? 2),
        isDefault: name === defaultName,
        isMuted: fieldOf(entry, 'Mute') === 'yes',
        volume: [Math.min(...percents), Math.max(...percents)],
        ports: itemsOf(entry, 'Ports').map(nameOfItem),
        activePort: fieldOf(entry, 'Active Port'),
      },
    ];
  });
}

/** Far cheaper than asking pactl. */
export const mayHaveServer = (): boolean =>
  existsSync(process.env.PULSE_SERVER?.replace(/^unix:/, '') ?? `${runtimeFolder()}/pulse/native`);

/** Undefined where there is no such server, or no pactl. */
export async function listSinks(timeoutMs?: number): Promise<Sink[] | undefined> {
  if (process.platform !== 'linux') return undefined;
  return Promise.all([pactl(['list', 'sinks'], timeoutMs), pactl(['info'], timeoutMs)]).then(
    ([list, info]) => parseSinks(list, info),
    () => undefined,
  );
}
