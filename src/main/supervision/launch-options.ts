import type { Problem } from '../../core/problem';
import type { Settings } from '../settings/settings-table';
import type { PassedOver } from '../updates/app-slots';

// An update replaces the player but not its supervisor, so nothing here may change its meaning.

/** All that `vitrine play` was told. */
export interface PlayOptions {
  dataDir: string;
  /** The one card to play, in place of watching for sticks. */
  card?: string | undefined;
  /** A card to play while no stick does. */
  fallback?: string | undefined;
  windowed: boolean;
  /** Started by the machine, for visitors. */
  kiosk: boolean;
  overrides: Partial<Settings>;
}

/** What the supervisor passes to the player, as JSON after the flag below. */
export interface LaunchOptions extends PlayOptions {
  /** The update that is to run. With none, it is the installed app. */
  slot?: { number: number; root: string } | undefined;
  passedOver: PassedOver[];
  /** Why no card is to be played. */
  safeMode?: string | undefined;
  /** For the log, which only the player writes. */
  problems: Problem[];
}

const FLAG = '--vitrine-play=';

export const launchFlag = (options: LaunchOptions): string => FLAG + JSON.stringify(options);

export function readLaunchOptions(): LaunchOptions | undefined {
  const flag = process.argv.find((argument) => argument.startsWith(FLAG));
  return flag ? (JSON.parse(flag.slice(FLAG.length)) as LaunchOptions) : undefined;
}

/**
 * `alive` is sent each second, and `up` with the first picture. `quit` and `restart` say what is to follow the
 * player's end. Any other end is a crash.
 */
export type ToSupervisor = 'alive' | 'up' | 'quit' | 'restart';
export const STOP = 'stop';
export const BEAT_MS = 1000;

export function tellSupervisor(message: ToSupervisor): void {
  if (process.connected) process.send?.(message, undefined, undefined, () => undefined);
}
