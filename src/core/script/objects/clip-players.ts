import type { Look, ViewMode } from '../../card/look';
import { SCRIPT_LIMITS } from '../../limits';
import { isSoundOnly, MEDIA_KINDS, type ClipKind, type MediaKind } from '../../media-kinds';
import { leadingNumber } from '../functions/text-functions';
import { fieldOf, Keys } from '../machine/containers';
import { native, real, whole, type Native, type Reader, type Rest } from '../machine/native';
import type { PlayerControls, ScriptInput } from '../runtime/link';
import { accepted, objectClass, type SharedMethods } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { lowerCase } from '../values/bytes';
import { failLimit } from '../values/errors';
import { unboxed, type Value } from '../values/values';
import { Handle } from './handle';
import { mediaPath, MediaPlayer, ZONE_METHODS } from './media-player';
import { PROBE_METHODS } from './probing';
import { SOURCE_METHODS } from './resource';
import { hasTile, syncTimeIn, wallIn } from './sync-manager';
import { TouchScreen } from './touch-screen';

const EVENT_CODES = { playing: 3, ended: 8, timecode: 12, stumbled: 16, refused: 30 };
/** What Chromium can play. */
const SPEEDS = { least: 0.0625, most: 16 };
const AUDIO_MODES = { silent: 2, left: 3, right: 4 };

class ClipPlayer extends MediaPlayer<ClipKind> {
  durationMs = 0;
  /** What `Play` plays. */
  loaded: string | undefined;
  /** From 0 to 1. */
  private volumes = { left: 1, right: 1 };
  private audioMode = 1;

  constructor(
    readonly className: 'roVideoPlayer' | 'roAudioPlayer',
    runtime: ScriptRuntime,
  ) {
    super(runtime, className === 'roVideoPlayer' ? 'video' : 'audio');
  }

  /** `fields` is what the script gave: a path, or an associative array. */
  async playFile(file: string, fields: Value = null): Promise<boolean | Rest> {
    const wall = hasTile(fields) ? wallIn(fields, await this.runtime.canvasSize()) : {};
    return this.play(file, wall, this.kind, syncTimeIn(fields));
  }

  refuseLiveInput(): boolean {
    this.runtime.tellIgnored(this.className, 'PlayFile of a live input');
    this.failure = 'there is no live input';
    return false;
  }

  protected began(file: string, kind: MediaKind, lengthMs: number): void {
    if (kind !== this.kind) return;
    this.loaded = file;
    this.durationMs = Number.isFinite(lengthMs) ? Math.round(lengthMs) : 0;
    if (!isSoundOnly(this) && !this.runtime.hasZones) TouchScreen.paintOver(this.runtime);
  }

  /** Bit 0 of the mask is left, and bit 1 right. */
  setVolume(mask: number, percent: number): void {
    const volume = Math.min(100, Math.max(0, percent || 0)) / 100;
    const { left, right } = this.volumes;
    this.volumes = { left: mask & 1 ? volume : left, right: mask & 2 ? volume : right };
    this.mix();
  }

  setAudioMode(mode: number): void {
    this.audioMode = mode;
    this.setLook({ audioMode: Math.min(1, mode) });
    this.mix();
  }

  override hear(input: ScriptInput): void {
    if (input.type === 'playback' && input.player === this.identity && input.turn === this.turn)
      this.send(MEDIA_KINDS[this.kind].scriptEvent, {
        value: EVENT_CODES[input.what],
        data: input.id,
      });
  }

  private mix(): void {
    const {
      audioMode,
      volumes: { left, right },
    } = this;
    const gain = audioMode === AUDIO_MODES.silent ? 0 : Math.max(left, right);
    const only = audioMode === AUDIO_MODES.left ? 'left' : audioMode === AUDIO_MODES.right ? 'right' : null;
    this.adjust({
      gain,
      balance: gain && (only || left !== right) ? { left: left / gain, right: right / gain, only } : null,
    });
  }
}

/** The HDMI input, or a channel of the tuner. */
const isLiveInput = (fields: Value): boolean =>
  fields instanceof Handle ||
  (fields instanceof Keys &&
    ['capture', 'virtualchannel', 'channelname'].some((key) => fieldOf(fields, key) !== null));

const volume: Reader<number> = (value) => {
  const plain = unboxed(value);
  return typeof plain === 'string' ? leadingNumber(plain) : real(value);
};

/** A number, or one of these names for it. Undefined for any other name. */
const named =
  (names: string[]): Reader<number | undefined> =>
  (value) => {
    const plain = unboxed(value);
    const number = typeof plain === 'string' ? names.map(lowerCase).indexOf(lowerCase(plain)) : whole(value);
    return typeof plain === 'string' && number < 0 ? undefined : number;
  };

const LOOP_NAMES = ['NoLoop', 'AlwaysLoop', 'SeamlessLoopOrNotAtAll', 'LoopButNotSeamless'];
const VIEW_NAMES = ['ScaleToFit', 'LetterboxedAndCentered', 'FillScreenAndCentered'];

const loop: Reader<PlayerControls['loop'] | undefined> = (value) => {
  const mode = named(LOOP_NAMES)(value);
  if (mode === undefined) return undefined;
  return mode === 0 ? 'off' : mode === 3 && typeof unboxed(value) === 'string' ? 'told' : 'seamless';
};

const upTo = (
  signature: string,
  most: number,
  help: string,
  set: (self: ClipPlayer, value: number) => void,
  read: Reader<number | undefined> = whole,
): Native<ClipPlayer> =>
  native(signature, [read], help, (self, value) => {
    const isKnown = value !== undefined && value >= 0 && value <= most;
    if (isKnown) set(self, value);
    return isKnown;
  });

const setting = (key: keyof Look) => (self: ClipPlayer, value: number) => self.setLook({ [key]: value });

const CLIP_METHODS: SharedMethods<ClipPlayer> = {
  title: 'Players of video and sound',
  interfaces: ['ifMediaTransport', 'ifAudioControl'],
  methods: [
    native(
      'PlayFile(path)',
      [(fields) => ({ file: isLiveInput(fields) ? undefined : mediaPath(fields), fields })],
      'Plays the file in place of what was playing. It gives false if the file will not play. An associative array may have `Filename`, `SyncIsoTimestamp`, `MultiscreenWidth`, `MultiscreenHeight`, `MultiscreenX` and `MultiscreenY`.',
      (self, { file, fields }) => (file === undefined ? self.refuseLiveInput() : self.playFile(file, fields)),
    ),
    native(
      'PreloadFile(path)',
      [mediaPath],
      'Stops, and loads the file ahead for `Play`.',
      async (self, file) => {
        self.stop('kept');
        self.loaded = (await self.preload(file)) ? file : undefined;
        return self.loaded !== undefined;
      },
    ),
    native(
      'Play()',
      [],
      'Plays the file that was loaded ahead, or else the last file again.',
      (self) => self.loaded !== undefined && self.playFile(self.loaded),
    ),
    native('Stop()', [], 'Stops, and keeps the last frame.', (self) => self.stop('kept')),
    native('StopClear()', [], 'Stops, and takes the picture away.', (self) => self.stop('cleared')),
    native('Pause()', [], 'Pauses the clip.', (self) => self.adjust({ isPaused: true })),
    native('Resume()', [], 'Lets a paused clip go on.', (self) => self.adjust({ isPaused: false })),
    native('Seek(ms)', [whole], 'Goes to that time in the clip.', (self, ms) =>
      self.runtime.stage.seek(self.identity, ms),
    ),
    native('GetDuration()', [], 'The length of the clip, in milliseconds.', (self) => self.durationMs),
    native('GetPlaybackPosition()', [], 'How far the clip has played, in milliseconds.', (self) =>
      self.runtime.polling.look(() => self.runtime.stage.position(self.identity)),
    ),
    native(
      'SetLoopMode(on)',
      [loop],
      `Loops with no gap, and no event 8. Also takes ${LOOP_NAMES.join(', ')}; the last sends 8 on each pass.`,
      (self, mode) => {
        if (mode) self.adjust({ loop: mode });
        return mode !== undefined;
      },
    ),
    native(
      'AddEvent(id, ms)',
      [whole, whole],
      'Sends event 12 with that id whenever play reaches that time.',
      (self, id, ms) => {
        const { timecodes } = self.playback;
        if (timecodes.some((one) => one.id === id && one.ms === ms)) return;
        if (timecodes.length >= SCRIPT_LIMITS.timecodes)
          failLimit("a player's timecodes", SCRIPT_LIMITS.timecodes);
        self.adjust({ timecodes: [...timecodes, { id, ms }] });
      },
    ),
    native('ClearEvents()', [], 'Removes all that `AddEvent` has added.', (self) =>
      self.adjust({ timecodes: [] }),
    ),
    native('SetVolume(n)', [volume], 'Sets the volume at once, from 0 to 100.', (self, percent) =>
      self.setVolume(3, percent),
    ),
    native(
      'SetChannelVolumes(mask, n)',
      [whole, volume],
      'Sets the volume of the left side (mask 1) or the right side (mask 2).',
      (self, mask, percent) => self.setVolume(mask, percent),
    ),
    upTo(
      'SetAudioMode(n)',
      4,
      'Sets the sound: 0 is surround, 1 stereo, 2 silent, 3 the left on both sides, and 4 the right on both.',
      (self, mode) => self.setAudioMode(mode),
    ),
    upTo(
      'SetAudioOutput(n)',
      4,
      "Sets the output for the files that follow, as a playlist's `audiooutput` does.",
      setting('audioOutput'),
    ),
    upTo(
      'MapStereoOutput(n)',
      2,
      "Sets the jack for the files that follow, as a playlist's `audiochan` does.",
      setting('audioChannel'),
    ),
    accepted(
      'SetAudioStream|SetAudioStreamAux|SetAudioOutputAux|SetAudioModeAux|MapStereoOutputAux|SetVolumeAux|SetChannelVolumesAux|SetPcmAudioOutputs|SetCompressedAudioOutputs|MapDigitalOutput',
      'Accepted, with no effect: the first sound track plays.',
    ),
    accepted(
      'SetVideoDelay|SetAudioDelay|SetMultichannelAudioOutputs|SetStereoMappingSpan|ConfigureAudioResources|EnableSafeRegionTrimming|SetPreferredAudio|SetPreferredVideo|SetPreferredCaptions|SetKeyingValue|SetFade|AdjustVideoColor',
    ),
    native(
      'SetPlaybackSpeed(x)',
      [real],
      `Sets the speed, from ${SPEEDS.least} to ${SPEEDS.most}. 1 is normal, and 0 pauses.`,
      (self, speed) => {
        const isPossible = speed === 0 || (speed >= SPEEDS.least && speed <= SPEEDS.most);
        if (isPossible) self.adjust(speed ? { speed, isPaused: false } : { isPaused: true });
        return isPossible;
      },
    ),
    ...PROBE_METHODS,
  ],
};

const create = (name: ClipPlayer['className']): Native<ScriptRuntime> =>
  native(`${name}()`, [], '', (runtime) => new ClipPlayer(name, runtime));

export const CLIP_PLAYER_CLASSES = [
  objectClass<ClipPlayer>('roVideoPlayer', {
    help: 'Plays video, and sends roVideoEvent.',
    create: create('roVideoPlayer'),
    methods: [
      upTo(
        'SetViewMode(n)',
        2,
        `As a playlist's \`viewmode\`, for the files that follow. Also takes ${VIEW_NAMES.join(', ')}.`,
        (self, mode) => self.setLook({ viewMode: mode as ViewMode }),
        named(VIEW_NAMES),
      ),
      accepted('PlayEx', 'Does nothing, and gives false, as there is no live input.', () => false),
      native('PlayStaticImage(path)', [mediaPath], "Shows a still in the video's place.", (self, file) =>
        self.play(file, { imageMode: 1 }, 'still'),
      ),
    ],
    shares: [CLIP_METHODS, ZONE_METHODS, SOURCE_METHODS],
  }),
  objectClass<ClipPlayer>('roAudioPlayer', {
    help: 'Plays sound, and sends roAudioEvent. Several are mixed.',
    create: create('roAudioPlayer'),
    shares: [CLIP_METHODS, SOURCE_METHODS],
  }),
];
