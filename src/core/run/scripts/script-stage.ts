import type { ScreenSettings } from '../../card/look';
import { extensionOf } from '../../card/names';
import { checkFile } from '../../check/check-card';
import type { Clock } from '../../clock';
import type { Card } from '../../load/card';
import { Mailbox } from '../../mailbox';
import type { Media, Size } from '../../media';
import { isClip, isPage, isSoundOnly, MEDIA_KINDS, staysUp, traitsOf } from '../../media-kinds';
import { problemAt, quote, warning, type Finding, type Place } from '../../problem';
import type {
  PlayerControls,
  PlayRequest,
  ScriptInput,
  Showing,
  StageService,
} from '../../script/runtime/link';
import type { Script } from '../../script/script';
import type { CueReport, DeviceInput, Effect, StageEffect } from '../../show/program';
import { DEFAULT_SECTION } from '../../show/registry';
import { FIRST_LAYER } from '../../stage/layers';
import { FONT_TYPES, type ItemReport, type PageReport, type PositionReport } from '../../stage/messages';
import type { WordToPage } from '../../stage/web-page';
import type { Widget } from '../../stage/widgets';
import type { Host } from '../host/host';
import { StageDriver } from '../staging/stage-driver';
import { Expectations } from './expectations';
import { HeldCalls } from './held-calls';
import { ScriptLayer, type ScriptLayerOwner } from './script-layer';

/** For this long after an input no end is told early, since the next touch must find the script in the state that is seen. */
const VISIT_MS = 5 * 60_000;

/** Puts a script's players and widgets on the stage, through the same `StageDriver` as any other show. */
export class ScriptStage implements StageService, ScriptLayerOwner {
  readonly driver: StageDriver;
  readonly clock: Clock;
  readonly held = new HeldCalls();
  private inputMs = -Infinity;
  private readonly players = new Map<number, ScriptLayer>();
  private readonly reports = new Mailbox<CueReport>((report) => {
    if (!this.driver.isStopped) for (const player of this.players.values()) player.hear(report);
  });
  private readonly expectations: Expectations;
  /** The last effect of each kind, as text. */
  private readonly told = new Map<string, string>();
  private cues = 0;

  constructor(
    private readonly card: Card,
    private readonly script: Script,
    private readonly host: Host,
    private readonly tell: (input: ScriptInput) => void,
    readonly groupTime: () => number | undefined = () => undefined,
  ) {
    this.clock = host.clock;
    this.driver = new StageDriver(card, host, (report) => this.reports.post(report));
    this.expectations = new Expectations([...script.uses.keys(), ...script.likely]);
  }

  async play(
    identity: number,
    request: PlayRequest,
    playback: PlayerControls,
  ): ReturnType<StageService['play']> {
    const { file, media } = (await this.find(request.path, request.kind, request.place)) ?? {};
    if (!file || !media || this.driver.isStopped) return null;
    const lengthMs = isClip(media) ? media.durationMs : 0;
    const logPlay = (): void =>
      this.host.log({ type: 'play', file, ...(request.url !== undefined && { url: request.url }) });
    const requested = {
      ...{ ...request, file, playback, kind: media.kind, durationMs: lengthMs },
      isAlone: request.isAlone && !isSoundOnly(media),
    };
    const { held } = this;
    const startsInMs = held.player === identity ? this.playerOf(identity).join(requested) : undefined;
    if (startsInMs !== undefined) held.joined(logPlay);
    else {
      await held.pass(['stage', 'begin', []], logPlay);
      this.playerOf(identity).play(requested);
    }
    // A page is never loaded ahead for a script, which loads it itself before it shows it.
    if (!isPage(media)) this.expectations.played(file, request);
    this.preloadExpected();
    return { lengthMs, ...(startsInMs !== undefined && { startsInMs }) };
  }

  runAhead(layer: ScriptLayer, tell: () => void): void {
    const [identity] = [...this.players].find(([, player]) => player === layer) ?? [];
    if (!this.host.preloads || this.held.player !== undefined || this.clock.now() < this.inputMs + VISIT_MS)
      return;
    tell();
    this.held.player = identity;
  }

  catchUp(): void {
    this.held.release();
  }

  hearOutside(input: DeviceInput): void {
    this.inputMs = this.clock.now();
    this.driver.pages.offer(input);
  }

  async inspect(path: string): Promise<Media | string> {
    const lookup = await this.card.files.findAfresh(path, 'playable');
    if (lookup.found !== 'file') return 'file not found';
    const { media, findings } = await this.card.media.inspect(lookup.file);
    return media ?? findings[0]?.message ?? 'not playable';
  }

  async preload(path: string, showing: Showing, place: Place): Promise<boolean> {
    const found = await this.find(path, showing.kind, place);
    if (found) this.expectations.preload(found.file, showing);
    this.preloadExpected();
    return found !== undefined;
  }

  expect(showings: Showing[]): void {
    this.expectations.setShowings(showings);
    this.preloadExpected();
  }

  adjust(identity: number, playback: PlayerControls): void {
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
    if (player && picture === 'cleared' && !this.driver.isStopped) this.driver.blanks.hold(player.layer);
  }

  rest(): void {
    void this.driver.rests();
  }

  release(identity: number): void {
    this.stop(identity, 'cleared');
    this.players.delete(identity);
  }

  tellPage(identity: number, word: WordToPage): void {
    const layer = this.players.get(identity)?.layer;
    const page = layer === undefined ? undefined : this.driver.itemOn(layer);
    if (page !== undefined) this.perform({ type: 'to-page', page, word });
  }

  hearPage(report: PageReport): void {
    const { driver } = this;
    const [player] = [...this.players].find(([, { layer }]) => driver.itemOn(layer) === report.page) ?? [];
    const { word } = report;
    const tell = (what: 'post' | 'window', text: string): void => {
      if (player !== undefined) this.tell({ type: 'from-page', player, what, text });
    };
    if (word.type === 'refused' && word.as === 'window') tell('window', word.text);
    else if (word.type === 'post') tell('post', word.text);
    else if (word.type === 'send') tell('post', JSON.stringify({ text: word.text }));
    else driver.pages.hear(report, DEFAULT_SECTION);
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
    // A file in BrightAuthor's pool has no ending.
    return lookup.found === 'file' && [...FONT_TYPES, ''].includes(extensionOf(lookup.file))
      ? this.card.media.fontId(lookup.file)
      : null;
  }

  setTouch(effect: Extract<Effect, { type: 'layout' | 'regions' }>): void {
    this.performIfNew(effect);
  }

  setScreen(change: Partial<ScreenSettings>): void {
    this.perform({ type: 'screen', change });
  }

  screenSize(): Promise<Size> {
    return this.host.scripts.screenSize();
  }

  fromStage(report: ItemReport | PositionReport): void {
    if (report.type !== 'position') {
      this.driver.fromStage(report);
      return;
    }
    const cue = this.driver.cueOf(report.item);
    if (cue !== undefined) for (const player of this.players.values()) player.correct(cue, report.ms);
  }

  perform(effect: StageEffect): void {
    if (!this.driver.isStopped) this.driver.perform(effect);
  }

  exactLengthOf(file: string): number | undefined {
    return this.card.media.exactLengthOf(file, () => undefined);
  }

  nextCueId(): number {
    return ++this.cues;
  }

  /** A video that is covered plays on, so that its sound and its end are not lost. */
  appeared({ playing }: ScriptLayer): void {
    for (const other of playing?.isAlone ? this.players.values() : []) {
      if (other.depth >= (playing?.playback.depth ?? 0)) continue;
      if (other.playing && staysUp(other.playing)) other.stop();
      other.depth = Infinity;
      this.perform({ type: 'blank', layer: other.layer });
    }
  }

  /** What is on the screen is left there. */
  close(): void {
    this.driver.stop();
    for (const player of this.players.values()) player.stop();
  }

  private playerOf(identity: number): ScriptLayer {
    let player = this.players.get(identity);
    if (player) return player;
    const taken = new Set(Array.from(this.players.values(), ({ layer }) => layer));
    let layer = FIRST_LAYER;
    while (taken.has(layer)) layer++;
    player = new ScriptLayer(layer, this, (turn, what, id) =>
      this.tell({ type: 'playback', player: identity, turn, what, id }),
    );
    this.players.set(identity, player);
    return player;
  }

  private preloadExpected(): void {
    if (!this.host.preloads) return;
    const looping = [...this.players.values()].flatMap(({ loops, playing }) =>
      loops && playing ? playing.file : [],
    );
    this.performIfNew({ type: 'preload', choices: this.expectations.choices(looping) });
  }

  private performIfNew(effect: StageEffect): void {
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
    const { preloader } = this.driver;
    // It may have been written since it was preloaded, by the script or from outside.
    const preloadedId = preloader.find({ file })?.media?.id;
    if (preloadedId && preloadedId !== (await card.media.inspect(file)).media?.id) preloader.renew(file);
    const { media, problems } = preloader.find({ file }) ?? (await checkFile(card, file));
    for (const problem of problems) host.log({ type: 'problem', ...problem });
    if (!media) return undefined;
    if (traitsOf({ kind: wanted })?.playerTakes.includes(media.kind)) return { file, media };
    warn(
      warning(
        'wrong-player',
        `${quote(file)} is ${MEDIA_KINDS[media.kind].noun}, and this takes ${MEDIA_KINDS[wanted].noun}.`,
      ),
    );
    return undefined;
  }
}
