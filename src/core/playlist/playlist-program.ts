import type { Place } from '../problem';
import type { Mark } from '../show/marks';
import type { Effect, Input, Program, Step, Surroundings } from '../show/program';
import { FIRST_LAYER } from '../stage/layers';
import { Music } from './music';
import type { PlaylistShow } from './playlist';
import { CUES_A_PLAYER, PlaylistPlayer } from './playlist-player';

/** A playlist as a card's show: round and round, with its music and its ports. */
export class PlaylistProgram implements Program {
  private musicCues = CUES_A_PLAYER;
  private readonly music: Music;
  private readonly player: PlaylistPlayer;

  constructor(
    private readonly show: PlaylistShow,
    surroundings: Surroundings,
  ) {
    const { seed } = surroundings;
    this.music = new Music(
      () => ++this.musicCues,
      () => surroundings.now(),
    );
    const owner = { ...surroundings, music: this.music, goesRound: () => true };
    this.player = new PlaylistPlayer(show, owner, { layer: FIRST_LAYER, seed, cueBase: 0, isPart: false });
  }

  get places(): Place[] {
    return this.player.places;
  }

  get marks(): Mark[] {
    const { marks } = this.player;
    return marks.length ? [...marks, ...this.music.marks] : [];
  }

  get steps(): Step[] {
    return this.player.steps;
  }

  handle(input: Input): Effect[] {
    const { music, player } = this;
    return music.hear(input) ?? [...this.take(input), ...music.follow(player.ownSound)];
  }

  private take(input: Input): Effect[] {
    const { ports } = this.show;
    if (input.type !== 'start') return this.player.hear(input);
    const opening: Effect[] = ports.serial || ports.udp ? [{ type: 'ports', ...ports }] : [];
    return [...opening, ...this.player.start(input.from ?? [])];
  }
}
