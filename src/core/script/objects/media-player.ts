import { DEFAULT_LOOK, type Look } from '../../card/look';
import { isSoundOnly, staysUp, type MediaKind } from '../../media-kinds';
import { DEFAULT_CONTROLS } from '../../stage/layers';
import { path } from '../functions/file-functions';
import { Keys } from '../machine/containers';
import { native, Rest, text, type Reader } from '../machine/native';
import type { PlayerControls, Showing } from '../runtime/link';
import { accepted, type SharedMethods } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { Resource } from './resource';
import { rectangle, TURNS } from './screen';

/** With zones, images and widgets lie above every video. Without, widgets lie above every picture. */
export const UPPER_DEPTH = 400_000_000;

const START_PATIENCE_MS = 500;

/** A path, or an associative array with a `Filename`. */
export const mediaPath: Reader<string> = (value) =>
  path(value instanceof Keys ? value.get('filename') : value);

/** Lets the stage load ahead what the players may be asked for, as each would show it. */
function tellShowings(runtime: ScriptRuntime): void {
  runtime.defer(MediaPlayer, () => {
    const showings = runtime.resources.flatMap((resource) =>
      resource instanceof MediaPlayer ? resource.showing() : [],
    );
    runtime.stage.expect(showings);
  });
}

/** What the players of video, sound and images have in common. */
export abstract class MediaPlayer<Kind extends MediaKind = MediaKind> extends Resource {
  playback: PlayerControls = { ...DEFAULT_CONTROLS, loop: 'off', timecodes: [] };
  /** Rises whenever it is told to play or stop, so that events of an earlier file can be dropped. */
  protected turn = 0;
  private look: Look = { ...DEFAULT_LOOK, imageMode: 0 };

  constructor(
    runtime: ScriptRuntime,
    readonly kind: Kind,
  ) {
    super(runtime, true);
    tellShowings(runtime);
  }

  showing(change: Partial<Look> = {}): Showing {
    const { kind, runtime } = this;
    const isSeeThrough = runtime.hasZones && staysUp(this);
    return {
      kind,
      look: { ...this.look, canvas: runtime.canvas, ...(isSeeThrough ? { isSeeThrough } : {}), ...change },
    };
  }

  /** For the files that it plays from now on. */
  setLook(change: Partial<Look>): void {
    this.look = { ...this.look, ...change };
    tellShowings(this.runtime);
  }

  /** For what is playing too. */
  adjust(change: Partial<PlayerControls>): void {
    this.playback = { ...this.playback, ...change };
    if (this.turn) this.runtime.stage.adjust(this.identity, this.playback);
  }

  /** Gives false if it will not play. */
  async play(
    file: string,
    change: Partial<Look> = {},
    kind: MediaKind = this.kind,
    zeroAt?: number,
  ): Promise<boolean | Rest> {
    const { runtime, identity, playback } = this;
    const turn = this.turn + 1;
    const { hasZones } = runtime;
    const depth = hasZones ? identity + (staysUp(this) ? UPPER_DEPTH : 0) : runtime.nextSerial();
    const request = {
      ...this.showing(change),
      kind,
      path: file,
      place: runtime.place,
      turn,
      zeroAt,
      isAlone: !hasZones && !isSoundOnly({ kind }),
    };
    const next = { ...playback, depth, isPaused: false };
    // The script may have just written this file.
    if (runtime.card.hasUnwritten) await runtime.card.flush();
    const { wakings } = runtime;
    const { lengthMs, startsInMs } = (await runtime.stage.play(identity, request, next)) ?? {};
    this.failure = lengthMs === undefined ? 'the file will not play. The log says why' : '';
    if (lengthMs === undefined) return false;
    [this.turn, this.playback] = [turn, next];
    tellShowings(runtime);
    this.began(file, kind, lengthMs);
    if (startsInMs === undefined) return true;
    // It was told of the last clip's end early. What it does next belongs after the true end, unless something happens first.
    return new Rest(
      startsInMs + START_PATIENCE_MS,
      () => runtime.wakings !== wakings,
      () => {
        runtime.stage.catchUp();
        return true;
      },
    );
  }

  protected abstract began(file: string, kind: MediaKind, lengthMs: number): void;

  async turnTo(name: string): Promise<boolean> {
    const turn = TURNS.get(name.toLowerCase());
    // Only what has an area can be turned inside it.
    const area = this.look.area ?? (turn ? { x: 0, y: 0, ...(await this.runtime.canvasSize()) } : undefined);
    if (turn !== undefined)
      this.setLook({
        turn,
        ...(area && { area: { x: area.x, y: area.y, width: area.width, height: area.height } }),
      });
    return turn !== undefined;
  }

  preload(file: string, change: Partial<Look> = {}): Promise<boolean> {
    return this.runtime.stage.preload(file, this.showing(change), this.runtime.place);
  }

  stop(picture: 'kept' | 'cleared'): void {
    if (!this.turn) return;
    this.turn++;
    this.runtime.stage.stop(this.identity, picture);
    if (picture === 'cleared') this.tellOfRest();
  }

  override destroy(): void {
    this.runtime.stage.release(this.identity);
    if (this.turn) this.tellOfRest();
  }

  private tellOfRest(): void {
    const { runtime } = this;
    runtime.defer('rest', () => runtime.stage.rest());
  }
}

export const ZONE_METHODS: SharedMethods<MediaPlayer> = {
  title: 'Players of pictures',
  methods: [
    native(
      'SetRectangle(rectangle)',
      [rectangle],
      'Sets where the files that follow are shown.',
      (self, area) => self.setLook({ area }),
    ),
    native(
      'SetTransform(name)',
      [text],
      'Turns the files that follow clockwise: `identity`, `rot90`, `rot180` or `rot270`.',
      (self, name) => self.turnTo(name),
    ),
    accepted(
      'Raise|Lower|ToFront|ToBack',
      'Accepted, with no effect: a newer object lies above an older one.',
    ),
    native('Hide()', [], 'Hides its picture. A video plays on.', (self) => self.adjust({ isHidden: true })),
    native('Show()', [], 'Shows its picture again.', (self) => self.adjust({ isHidden: false })),
  ],
};
