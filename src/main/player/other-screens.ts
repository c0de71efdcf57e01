import { isPlayable, nothingPlayable } from '../../core/check/check-card';
import { inFolder } from '../../core/check/compare-screens';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { problemAt, quote, warning, wholeFile } from '../../core/problem';
import type { OpenCard } from '../media/open-card';
import { MOST_SCREENS } from '../settings/screen-settings';
import { wallOf, type Settings } from '../settings/settings-table';
import type { Playback } from './playback';
import type { Screen } from './screen';

/** One more of this PC's screens, with its window. */
export interface OtherScreen {
  screen: Screen;
  playback: Playback;
  close(): void;
}

export interface OthersOwner {
  settings(): Settings;
  /** Makes room for that many screens, the first included. */
  want(count: number): void;
  /** Whether there is a monitor for it just now. */
  hasPlace(index: number): boolean;
  open(index: number): OtherScreen;
}

/** The card of the first screen, and how to open the stick again for another. */
export interface SharedCard {
  card: OpenCard;
  log: Log;
  open(screen: number): Promise<OpenCard>;
}

function warnOfMissingTile(settings: Settings, log: Log): void {
  const { 'wall.grid': grid, 'wall.tile': tile } = settings;
  if (!grid || wallOf(settings)) return;
  const message = `A wall of ${grid} has no tile ${tile}, so this screen shows the whole picture. Change wall.tile or wall.grid.`;
  log({ type: 'problem', ...problemAt(wholeFile('wall.tile'), warning('no-such-tile', message)) });
}

/** Plays a card's following folders, or a wall's following tiles, on the screens after this PC's first. */
export class OtherScreens {
  private readonly opened = new Map<number, OtherScreen & { playing?: SharedCard }>();
  private shared: SharedCard | undefined;

  constructor(private readonly owner: OthersOwner) {}

  get screens(): Screen[] {
    return [...this.opened.values()].map(({ screen }) => screen);
  }

  private get count(): number {
    const [{ screen = 0, screens = new Map() } = {}, wall] = [
      this.shared?.card,
      wallOf(this.owner.settings()),
    ];
    const wanted = screen
      ? Math.max(...screens.keys()) - screen + 1
      : wall
        ? wall.columns * wall.rows - wall.tile
        : 1;
    return Math.min(MOST_SCREENS, Math.max(1, wanted));
  }

  /** With nothing, the first screen is idle, and the others go dark. */
  play(shared: SharedCard | undefined): void {
    this.shared = shared;
    if (shared) {
      warnOfMissingTile(this.owner.settings(), shared.log);
      this.owner.want(this.count);
    }
    this.follow();
  }

  /** The monitors have changed. */
  follow(): void {
    const { owner, opened, shared } = this;
    for (let index = 1; index < MOST_SCREENS; index++) {
      const isWanted = owner.hasPlace(index) && (shared ? index < this.count : opened.has(index));
      if (isWanted && !opened.has(index)) opened.set(index, owner.open(index));
      const other = opened.get(index);
      if (!other) continue;
      if (!isWanted && opened.delete(index)) other.close();
      else if (other.playing !== shared) void this.playOn(other, index, shared);
    }
  }

  close(): void {
    for (const other of this.opened.values()) other.close();
    this.opened.clear();
  }

  private async playOn(
    other: OtherScreen & { playing?: SharedCard },
    index: number,
    shared: SharedCard | undefined,
  ): Promise<void> {
    other.playing = shared;
    other.playback.clear({ notice: null, keepsPicture: shared !== undefined });
    if (!shared) return;
    const first = shared.card.screen;
    const card = await shared.open(first && first + index);
    // A wall's card has told its problems already, and its first screen tells what plays.
    const log = withoutRepeatedProblems((event) => {
      if (event.type === 'problem') shared.log(first ? { type: 'problem', ...inFolder(event, card) } : event);
      else if (first)
        shared.log(event.type === 'play' ? { ...event, file: `${card.folder}/${event.file}` } : event);
    });
    const plays = await isPlayable(card);
    if (other.playing === shared && this.opened.get(index) === other) {
      for (const problem of [...card.problems, ...(plays ? [] : [nothingPlayable(card)])])
        log({ type: 'problem', ...problem });
      const notice = {
        title: `Nothing to play in ${quote(`screen${card.screen}`)}`,
        lines: ['The operator screen and the log say why.'],
      };
      if (plays) other.playback.play(card, log, true);
      else other.playback.clear({ notice });
    }
    card.media.close();
  }
}
