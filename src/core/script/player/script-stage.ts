import type { Card } from '../../card/load-card';
import type { Screen } from '../../card/look';
import { extensionOf, KIND_NAMES } from '../../card/names';
import { checkFile } from '../../check/check-card';
import type { Clock } from '../../clock';
import type { Media, Size } from '../../media';
import { problemAt, quote, warning, type Finding, type Place } from '../../problem';
import type { Effect, Input, Program } from '../../program';
import type { Host } from '../../run/host';
import { ShowRun } from '../../run/show-run';
import { FONT_TYPES, type PositionReport } from '../../stage/messages';
import type { Widget } from '../../stage/widgets';
import type { News, Playback, PlayRequest, Showing, StageService } from '../link';
import type { Script } from '../script';
import { ChannelPlayer, type PlayerOwner } from './channel-player';
import { Expectations } from './expectations';

/** Puts a script's players and widgets on the stage, through the same `ShowRun` as any other show. */
export class ScriptStage implements StageService, Program, PlayerOwner {
  readonly run: ShowRun;
  readonly clock: Clock;
  private readonly players = new Map<number, ChannelPlayer>();
  private readonly expectations: Expectations;
  /** The last of each kind, as text. */
  private readonly told = new Map<string, string>();
  private cues = 0;

  constructor(
    private readonly card: Card,
    private readonly script: Script,
    private readonly host: Host,
    private readonly tell: (news: News) => void,
  ) {
    this.clock = host.clock;
    this.run = new ShowRun(card, this, host, () => undefined);
    this.expectations = new Expectations([...script.uses.keys(), ...script.likely]);
  }

  async play(identity: number, request: PlayRequest, playback: Playback): Promise<number | null> {
    const { file, media } = (await this.find(request.path, request.kind, request.place)) ?? {};
    if (!file || !media || this.run.isStopped) return null;
    const durationMs = media.kind === 'still' ? 0 : media.durationMs;
    this.host.log({ type: 'play', file });
    this.playerOf(identity).play({
      ...request,
      kind: media.kind,
      isAlone: request.isAlone && media.kind !== 'audio',
      file,
      durationMs,
      playback,
    });
    this.expectations.played(file, request);
    this.arm();
    return durationMs;
  }

  async preload(path: string, showing: Showing, place: Place): Promise<boolean> {
    const found = await this.find(path, showing.kind, place);
    if (found) this.expectations.preload(found.file, showing);
    this.arm();
    return found !== undefined;
  }

  expect(showings: Showing[]): void {
    this.expectations.setShowings(showings);
    this.arm();
  }

  adjust(identity: number, playback: Playback): void {
    this.players.get(identity)?.adjust(playback);
  }

  seek(identity: number, ms: number): boolean {
    return this.players.get(identity)?.seek(ms) ?? false;
  }

  position(identity: number): number {
    return Math.round(this.players.get(identity)?.positionMs ?? 0);
  }

  stop(identity: number, picture: 'kept' | 'cleared'): void {
    const player = this.players.get(identity);
    player?.stop();
    if (player && picture === 'cleared') this.perform({ type: 'blank', channel: player.channel });
  }

  release(identity: number): void {
    this.stop(identity, 'cleared');
    this.players.delete(identity);
  }

  draw(id: number, widget: Widget | null): void {
    this.perform({ type: 'widget', id, widget });
  }

  async findPicture(path: string, place: Place): Promise<{ file: string; id: string } | null> {
    const found = await this.find(path, 'still', place);
    return found ? { file: found.file, id: found.media.id } : null;
  }

  async findFont(path: string): Promise<string | null> {
    const lookup = await this.card.files.findAfresh(path);
    return lookup.found === 'file' && FONT_TYPES.includes(extensionOf(lookup.file))
      ? this.card.media.fontId(lookup.file)
      : null;
  }

  setTouch(effect: Extract<Effect, { type: 'layout' | 'regions' }>): void {
    this.performIfNew(effect);
  }

  setScreen(change: Partial<Screen>): void {
    this.perform({ type: 'screen', change });
  }

  screenSize(): Promise<Size> {
    return this.host.scripts.screenSize();
  }

  handle(input: Input): Effect[] {
    if ('cue' in input) for (const player of this.players.values()) player.hear(input);
    return [];
  }

  correct({ item, ms }: PositionReport): void {
    const cue = this.run.cueOf(item);
    if (cue !== undefined) for (const player of this.players.values()) player.correct(cue, ms);
  }

  perform(effect: Effect): void {
    if (!this.run.isStopped) this.run.perform(effect);
  }

  nextCueId(): number {
    return ++this.cues;
  }

  /** A video that is covered plays on, so that its sound and its end are not lost. */
  appeared({ playing }: ChannelPlayer): void {
    for (const other of playing?.isAlone ? this.players.values() : []) {
      if (other.depth >= (playing?.playback.depth ?? 0)) continue;
      if (other.playing?.kind === 'still') other.stop();
      other.depth = Infinity;
      this.perform({ type: 'blank', channel: other.channel });
    }
  }

  /** What is on the screen is left there. */
  close(): void {
    this.run.stop();
    for (const player of this.players.values()) player.stop();
  }

  private playerOf(identity: number): ChannelPlayer {
    let player = this.players.get(identity);
    if (player) return player;
    const taken = new Set(Array.from(this.players.values(), ({ channel }) => channel));
    // Channel 0 is the background.
    let channel = 1;
    while (taken.has(channel)) channel++;
    player = new ChannelPlayer(channel, this, (turn, what, id) =>
      this.tell({ type: 'playback', player: identity, turn, what, id }),
    );
    this.players.set(identity, player);
    return player;
  }

  private arm(): void {
    if (!this.host.preloads) return;
    const looping = [...this.players.values()].flatMap(({ loops, playing }) =>
      loops && playing ? playing.file : [],
    );
    this.performIfNew({ type: 'arm', choices: this.expectations.choices(looping) });
  }

  private performIfNew(effect: Effect): void {
    const text = JSON.stringify(effect);
    if (this.told.get(effect.type) !== text) this.perform(effect);
    this.told.set(effect.type, text);
  }

  /** A script may try names in turn, so one that fails is only a warning. */
  private async find(
    path: string,
    wanted: Showing['kind'],
    place: Place,
  ): Promise<{ file: string; media: Media } | undefined> {
    const { card, host } = this;
    const warn = ({ code, message }: Finding): void =>
      host.log({ type: 'problem', ...problemAt(place, warning(code, message)) });
    const lookup = await card.files.findAfresh(path, 'playable');
    if (lookup.found !== 'file') {
      if (!this.script.missing.has(path)) warn(await card.files.explain(path, lookup));
      return undefined;
    }
    const { file } = lookup;
    // One that the script writes may have changed since it was armed.
    if (card.files.wasWritten(file)) this.run.armoury.forget(file);
    const { media, problems } = this.run.armoury.find({ file }) ?? (await checkFile(card, file));
    for (const problem of problems) host.log({ type: 'problem', ...problem });
    if (!media) return undefined;
    if (media.kind === wanted || (media.kind === 'audio' && wanted === 'video')) return { file, media };
    warn(
      warning(
        'wrong-player',
        `${quote(file)} is ${KIND_NAMES[media.kind]}, and this takes ${KIND_NAMES[wanted]}.`,
      ),
    );
    return undefined;
  }
}
