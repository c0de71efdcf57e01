import { existsSync } from 'node:fs';
import { runChild } from '../child-process';

/** A sound device as PulseAudio, or PipeWire in its place, has it. */
export interface Sink {
  name: string;
  /** Also the label that Chromium gives it. */
  description: string;
  channels: number;
  isDefault: boolean;
}

/** pactl's output is translated otherwise. */
export const PACTL_OPTIONS = { env: { LC_ALL: 'C.UTF-8', LANGUAGE: '' } };
const PATIENCE_MS = 2000;

export function parseSinks(list: string, info: string): Sink[] {
  const defaultName = /^Default Sink: (.*)$/m.exec(info)?.[1];
  return list.split(/^Sink #/m).flatMap((block) => {
    const field = (label: string): string => new RegExp(`^\\t${label}: (.*)$`, 'm').exec(block)?.[1] ?? '';
    const [name, channels] = [field('Name'), Number(/(\d+)ch/.exec(field('Sample Specification'))?.[1] ?? 2)];
    return name ? { name, description: field('Description'), channels, isDefault: name === defaultName } : [];
  });
}

/** Far cheaper than asking pactl. */
export function mayHaveServer(): boolean {
  const { PULSE_SERVER, XDG_RUNTIME_DIR } = process.env;
  return existsSync(PULSE_SERVER?.replace(/^unix:/, '') ?? `${XDG_RUNTIME_DIR ?? ''}/pulse/native`);
}

/** Undefined where there is no such server, or no pactl. */
export async function listSinks(): Promise<Sink[] | undefined> {
  if (process.platform !== 'linux') return undefined;
  const ask = (...args: string[]): Promise<string> =>
    runChild('pactl', args, { ...PACTL_OPTIONS, timeoutMs: PATIENCE_MS });
  return Promise.all([ask('list', 'sinks'), ask('info')]).then(
    ([list, info]) => parseSinks(list, info),
    () => undefined,
  );
}
