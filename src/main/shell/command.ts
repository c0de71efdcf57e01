import { pathFrom } from '../../core/card/card-files';
import type { Look } from '../../core/card/look';
import type { Clock } from '../../core/clock';
import type { Log } from '../../core/events';
import type { Registry } from '../../core/show/registry';
import type { OpenCard } from '../media/open-card';
import type { Playback } from '../player/playback';
import type { Player } from '../player/player';
import type { SafeMode } from '../player/safe-mode';
import type { Settings } from '../settings/settings-table';
import type { BootStore } from '../store/boot-store';
import type { Updater } from '../updates/updater';

/** All that the shell can reach. No command names a path of the machine, or starts a process. */
export interface ShellParts {
  player: Pick<Player, 'openBare' | 'allowWriting' | 'reboot'>;
  playback: Playback;
  boot: BootStore;
  clock: Clock;
  registry: Registry;
  settings: () => Settings;
  log: Log;
  setClockOffset(ms: number): void;
  updater: Pick<Updater, 'install'>;
  safeMode?: SafeMode | undefined;
}

/** One console, as a command sees it. */
export interface ShellSession extends ShellParts {
  /** On the card, spelt as on disk. */
  folder: string;
  look: Look;
  /** Absent on a serial line. */
  hangUp: (() => void) | undefined;
  /** Resolves when the script that has just been started stops or ends, or has run for a while. */
  scriptSettled(patienceMs?: number): Promise<void>;
}

type Lines = string[];

export interface ShellCommand {
  /** As `help` shows it. Other names stand before it, with bars between. What is not in brackets is needed. */
  usage: string;
  help: string;
  /** Gives undefined if it cannot make sense of `rest`. Throws what the technician is to read. */
  run(session: ShellSession, rest: string): Lines | undefined | Promise<Lines | undefined>;
}

export const unquoted = (text: string): string => text.replace(/^"(.*)"$/, '$1');

export const typedPath = ({ folder }: ShellSession, typed: string): string =>
  pathFrom(folder, unquoted(typed));

/** `use` has the card as it is now. It is closed afterwards, unless the screen has come to hold it. */
export async function withCard<Result>(
  { player }: ShellSession,
  use: (card: OpenCard) => Promise<Result>,
): Promise<Result> {
  const card = await player.openBare();
  try {
    return await use(card);
  } finally {
    card.media.close();
  }
}

/** Throws if there is none. */
export async function findFile(session: ShellSession, { files }: OpenCard, typed: string): Promise<string> {
  const path = typedPath(session, typed);
  const lookup = await files.find(path);
  if (lookup.found === 'file') return lookup.file;
  throw new Error((await files.explain(path, lookup)).message);
}
