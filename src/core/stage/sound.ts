import type { Look } from '../card/look';
import { isSoundOnly } from '../media-kinds';
import type { ClipItem } from './messages';

/** The original's sockets. The operator may map each to a sound device. */
export const SOUND_OUTPUTS = ['jack1', 'jack2', 'jack3', 'usb', 'spdif'] as const;
export type SoundOutput = (typeof SOUND_OUTPUTS)[number];

/** Where a card wants a clip's sound. */
export interface SoundWish {
  output: SoundOutput;
  wantsSurround: boolean;
  /** Whether AC-3 is to go out undecoded, in place of that output or beside it. */
  raw: 'only' | 'also' | null;
}

/** Where sound can go on this machine just now. An output that is left out is the default device, in stereo. */
export interface Routing {
  outputs: Partial<Record<SoundOutput, { device: string; hasSurround: boolean }>>;
  sendsRaw: boolean;
}

export interface Route {
  /** Chromium's id for it. Empty for the default. */
  device: string;
  isSurround: boolean;
  /** The player sends the sound out itself. */
  isMuted: boolean;
}

export const DEFAULT_ROUTING: Routing = { outputs: {}, sendsRaw: false };

const SURROUND_AUDIO_MODE = 0;
/** By `audiochan`, which counts them backwards. */
const JACKS = ['jack3', 'jack2', 'jack1'] as const;
/** By `audiooutput`. */
const OUTPUTS: Partial<SoundWish>[] = [
  {},
  { output: 'usb' },
  { output: 'spdif' },
  { output: 'spdif', raw: 'only' },
  { raw: 'also' },
];

/** `audiomode` is for videos alone. A sound file is played with the channels that it has. */
export function soundWishOf(
  { audioMode, audioOutput, audioChannel }: Look,
  media: ClipItem['media'],
): SoundWish {
  const wantsSurround = isSoundOnly(media) ? (media.hasSurround ?? false) : audioMode === SURROUND_AUDIO_MODE;
  return { output: JACKS[audioChannel] ?? 'jack1', wantsSurround, raw: null, ...OUTPUTS[audioOutput] };
}

export const canGoOutRaw = ({ sound, media, gain }: ClipItem): boolean =>
  sound.raw !== null && media.isAc3 === true && gain > 0;

export function routeOf(item: ClipItem, { outputs, sendsRaw }: Routing): Route {
  const { output, wantsSurround, raw } = item.sound;
  const { device = '', hasSurround = false } = outputs[output] ?? {};
  return {
    device,
    isSurround: wantsSurround && hasSurround,
    isMuted: sendsRaw && raw === 'only' && canGoOutRaw(item),
  };
}
