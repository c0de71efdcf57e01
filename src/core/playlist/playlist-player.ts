import { DEFAULT_LOOK } from '../card/look';
import type { Place } from '../problem';
import type { Mark } from '../show/marks';
import type { Effect, Input, Step } from '../show/program';
import { DEFAULT_CONTROLS, FIRST_ZONE_LAYER } from '../stage/layers';
import { nameOf } from './cursor';
import { loudestOf, type OwnSound } from './music';
import type { PlayAction, Playlist, PlaylistShow } from './playlist';
import { PlaylistRunner, type RunnerOptions, type RunnerOwner } from './playlist-runner';

/** Each runner has this many numbers for its cues, half of them below its base. That is years of them. */
const CUES_A_RUNNER = 2 ** 34;
export const CUES_A_PLAYER = 64 * CUES_A_RUNNER;

const hasMedia = (playlist: Playlist): boolean =>
  playlist.some(({ action }) => action.do === 'play' || action.do === 'call');

/** Plays a playlist with all its zones: as a card's show, or as a state of a table. */
export class PlaylistPlayer implements RunnerOwner {
  readonly music: RunnerOwner['music'];
  /** Its pass has ended, and it was not to go round. */
  isOver = false;
  private readonly runners: PlaylistRunner[];
  /** The one whose pass is the whole playlist's. */
  private readonly lead: PlaylistRunner | undefined;
  /** The zones that have yet to show anything. What was on the screen stays behind them until then. */
  private readonly awaited = new Set<number>();

  constructor(
    private readonly show: PlaylistShow,
    private readonly owner: Pick<RunnerOwner, 'music' | 'now' | 'wallTime'> & {
      goesRound(): boolean;
      isLed(): boolean;
    },
    private readonly options: RunnerOptions,
  ) {
    const { zones } = show;
    this.music = owner.music;
    const isPart = options.isPart || zones.length > 0 || show.showsText;
    this.runners = [show, ...zones].map(({ top }, index) => {
      const layer = index ? FIRST_ZONE_LAYER + index - 1 : options.layer;
      const [seed, cueBase] = [options.seed + index, options.cueBase + index * CUES_A_RUNNER];
      if (index && hasMedia(top)) this.awaited.add(index);
      return new PlaylistRunner({ ...show, top }, this, { layer, seed, cueBase, isPart });
    });
    this.lead = this.runners[[show, ...zones].findIndex(({ top }) => hasMedia(top))];
  }

  get places(): Place[] {
    const [own, ...zones] = this.runners;
    return (zones.length && own !== this.lead ? zones : this.runners).flatMap(({ places }) => places);
  }

  get ownSound(): OwnSound {
    return loudestOf(this.runners.map(({ ownSound }) => ownSound));
  }

  get marks(): Mark[] {
    const { lead, runners } = this;
    return lead?.mark
      ? [lead, ...runners.filter((one) => one !== lead)].flatMap(({ mark }) => mark ?? [])
      : [];
  }

  get steps(): Step[] {
    return (this.lead?.plays ?? []).map(({ line, look }) => ({
      name: nameOf(line),
      choice: { content: (line.action as PlayAction).content, look },
    }));
  }

  now(): number {
    return this.owner.now();
  }

  isLed(runner: PlaylistRunner): boolean {
    return runner === this.lead && this.owner.isLed();
  }

  wallTime(): number {
    return this.owner.wallTime();
  }

  goesRound(runner: PlaylistRunner): boolean {
    if (runner !== this.lead) return true;
    this.isOver = !this.owner.goesRound();
    return !this.isOver;
  }

  start(from: Place[]): Effect[] {
    const { zones, showsText } = this.show;
    const depths = zones.map(({ depth }, index): Effect => ({
      type: 'controls',
      layer: FIRST_ZONE_LAYER + index,
      ...DEFAULT_CONTROLS,
      depth,
    }));
    const effects = this.runners.flatMap((runner) => runner.start(from));
    return [...depths, ...effects, ...(showsText && !this.awaited.size ? this.clearBackground() : [])];
  }

  hear(input: Input): Effect[] {
    if (input.type === 'go')
      return this.runners.find(({ layer }) => layer === input.mark.layer)?.go(input.mark) ?? [];
    const zone = 'cue' in input ? Math.round((input.cue - this.options.cueBase) / CUES_A_RUNNER) : 0;
    const isLastUp = input.type !== 'failed' && this.awaited.delete(zone) && !this.awaited.size;
    return [
      ...this.runners.flatMap((runner) => runner.hear(input)),
      ...(isLastUp ? this.clearBackground() : []),
    ];
  }

  /** After a pass that was not to be followed by another. */
  goRound(): Effect[] {
    this.isOver = false;
    return this.lead?.start([]) ?? [];
  }

  /** Its zones go once the next picture is up. */
  stop(): Effect[] {
    const { zones, top, look } = this.show;
    return [
      ...this.runners.flatMap((runner) => runner.stop()),
      ...zones.flatMap((_, index): Effect[] => [
        { type: 'halt', layer: FIRST_ZONE_LAYER + index },
        { type: 'blank', layer: FIRST_ZONE_LAYER + index },
      ]),
      ...top.flatMap(({ action, place }): Effect[] =>
        action.do === 'draw' && action.id > 0
          ? [{ type: 'draw', id: action.id, drawing: null, look, place }]
          : [],
      ),
    ];
  }

  private clearBackground(): Effect[] {
    const { layer, cueBase } = this.options;
    if (hasMedia(this.show.top)) return [];
    const cue = {
      id: cueBase,
      content: { isPlain: true as const },
      look: DEFAULT_LOOK,
      follows: false,
      announce: false,
    };
    return [{ type: 'play', layer, cue, forecast: [], sequel: 'next' }];
  }
}
