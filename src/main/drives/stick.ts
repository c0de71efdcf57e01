export interface Stick {
  /** Changes when the stick is pulled and put back, or swapped for another. */
  id: string;
  name: string;
  root: string;
  /** It is kept in the player, and gives way to a stick that comes with it. */
  isCopy?: true;
  /** It was published, and is stored in the player. */
  revision?: number;
  /** It was in when its source started, though the first `list` may have come too soon to have it. */
  wasThereAtStart?: true;
}

/** Where sticks come from. `list` is called several times a second, so it has to be cheap. */
export interface StickSource {
  /** What to do when there is no stick, for the idle screen. */
  readonly invitation: { title: string; line: string };
  list(): Promise<Stick[]>;
  /** For a card that writes to itself. Called between two `list`s, with no file open. */
  allowWriting?(stick: Stick): Promise<void>;
  /** Takes back every `allowWriting`. It is called in the same way. */
  endWriting?(): Promise<void>;
  close(): Promise<void>;
}

export type Warn = (code: string, message: string) => void;

export const PLUG_IN = {
  title: 'Plug in a USB stick',
  line: 'Put videos, pictures or sound files in its top folder. They start to play by themselves.',
};
