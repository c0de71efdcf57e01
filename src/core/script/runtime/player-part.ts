import type { Cancel, Clock } from '../../clock';
import type { Log } from '../../events';
import type { Finding } from '../../problem';
import { remoteOf, type CallPlayer, type FileService, type Remote, type ScriptInput } from './link';
import type { ByteSource } from './network';
import type { ScriptHost } from './script-host';

/** The card, for what is too large to pass through a script's strings. */
export interface CardStreams extends FileService {
  open(path: string): Promise<ByteSource | null>;
  /** The file is replaced only once all has come. Gives whether it could be written, and throws what `blocks` does. */
  receive(path: string, blocks: AsyncIterable<Uint8Array>): Promise<boolean>;
}

/** What a class has to work with in the player. */
export interface PlayerSide<News> {
  host: ScriptHost;
  card: CardStreams;
  clock: Clock;
  log: Log;
  report: (finding: Finding) => void;
  setLights: (on: number[]) => void;
  /** Lets clips start at times of this clock. */
  useGroupTime: (now: () => number) => void;
  /** To the script's objects. */
  tell: (news: News) => void;
  /** It is called when the script is over, and at once if it is over already. */
  onClose: (free: Cancel) => void;
}

/**
 * The part of a class that runs in the player, and not on the script's thread. It is made when it is first called. Only
 * plain data passes between the two.
 */
export class PlayerPart<Calls extends object, News = never> {
  constructor(
    readonly name: string,
    readonly make: (player: PlayerSide<News>) => Calls,
  ) {}

  of({ call }: { call: CallPlayer }): Remote<Calls> {
    return remoteOf<Calls>(this.name, call);
  }

  newsIn(input: ScriptInput): News | undefined {
    return input.type === 'news' && input.part === this.name ? (input.news as News) : undefined;
  }
}

export interface AnyPart {
  name: string;
  make(player: PlayerSide<unknown>): object;
}
