import { availableParallelism } from 'node:os';
import type { Rotation, Size } from '../../core/media';
import { turned } from '../../core/stage/geometry';
import type { Settings } from '../settings/settings-table';
import { matrixOf, tagsForCopying, tagsForFrames, tagsOf } from './colour-tags';
import { ratioOf, secondsOf, type Probe, type Stream } from './probe';
import { asToneMapped, isHdr, toneMapping } from './tone-map';
import type { Ffmpeg } from './tools';

/** How ffmpeg is to turn a file into what the stage takes. */
export interface Recipe {
  mime: string;
  /** What follows the input on ffmpeg's command line. */
  output: string[];
  estimatedBytes: number;
}

export interface RecipeOptions {
  ffmpeg: Ffmpeg;
  longestSide: number;
  deinterlace: Settings['media.deinterlace'];
  sourceBytes: number;
}

const words = (line: string): string[] => line.split(' ');

const CLOCK_START_SECONDS = 10;

/**
 * A fragment for each track every quarter of a second. Timestamps keep their true relation, moved
 * clear of zero, because ffmpeg would otherwise start each track at zero and lose the sync.
 */
const FRAGMENTED_MP4 = words(
  `-map_metadata -1 -map_chapters -1 -output_ts_offset ${CLOCK_START_SECONDS} -avoid_negative_ts disabled -use_editlist 0 ` +
    '-max_interleave_delta 1000000 -max_muxing_queue_size 4096 -frag_duration 250000 ' +
    '-movflags empty_moov+default_base_moof+separate_moof+frag_discont -f mp4',
);

/** The time that a clip's first frame has in what ffmpeg makes of it. */
export const clipStartOf = ({ video, startSeconds }: Probe): number =>
  CLOCK_START_SECONDS + (video ? Math.max(0, Number(video.start_time) - startSeconds || 0) : 0);

/** Follows a recipe whose input begins at `from`, so that each frame has the time that it has in the whole clip. */
export const keepingClock = (from: number): string[] =>
  from ? ['-output_ts_offset', String(CLOCK_START_SECONDS + from)] : [];

/** MPEG has no index, so ffmpeg goes on to the next keyframe, and has to begin this much sooner. */
const MPEG_LEAD_SECONDS = { copied: 4, converted: 1 };
const LEAST_LEFT_SECONDS = 1;

/** Where ffmpeg is to begin, for the frame at `seconds` to be among those that it gives. */
export function seekTimeFor({ input, seconds: length }: Probe, seconds: number, isCopied: boolean): number {
  const lead = input.container?.startsWith('mpeg') ? MPEG_LEAD_SECONDS[isCopied ? 'copied' : 'converted'] : 0;
  const last = length ? length - LEAST_LEFT_SECONDS : Infinity;
  return Math.max(0, Math.floor((Math.min(seconds, last) - lead) * 10) / 10);
}

/** All sound becomes one lossless format, which has no encoder delay and can be cut to the sample. */
const FLAC = words('-c:a flac -ar 48000 -sample_fmt s16 -frame_size 1024 -compression_level 2 -strict -2');
const BYTES_A_CHANNEL_SECOND = 60_000;

/** 5.1 goes beside its own mix, so the stage can choose as devices come and go, with no new conversion. */
const soundTracks = (stream: string, withSurround: boolean): string[] =>
  words(withSurround ? `-map ${stream} -map ${stream} -ac:a:0 2 -ac:a:1 6` : `-map ${stream} -ac 2`);

const MOST_MIXED_CHANNELS = 8;

/** Whether it says which speaker each channel is for, in a way that ffmpeg can mix down. */
const hasLayout = ({ channels = 0, channel_layout: layout = 'unknown' }: Stream): boolean =>
  channels <= 2
    ? !layout.includes('channels (')
    : channels <= MOST_MIXED_CHANNELS && /^(?!unknown|ambisonic|\d+ channels(?! \(FL\+FR))/.test(layout);

export const hasSurround = ({ audio }: Probe): boolean =>
  audio !== undefined && (audio.channels ?? 0) > 2 && hasLayout(audio);
export const isAc3 = ({ audio }: Probe): boolean =>
  audio?.codec_name === 'ac3' && audio.sample_rate === '48000';

export const SILENCE_ARGUMENTS = [
  ...words('-f lavfi -i anullsrc=r=48000:cl=stereo -t 1'),
  ...soundTracks('0:0', true),
  ...FLAC,
  ...FRAGMENTED_MP4,
];

/** Below this rate a frame can outlast the look-ahead, so frames are repeated. */
const SLOWEST_RATE = 5;
const BYTES_A_PIXEL = 0.05;
const LONGEST_SOUND_OVERRUN_SECONDS = 2;

const frameRateOf = (video: Stream): number => ratioOf(video.avg_frame_rate) ?? 25;
const isInterlaced = (video: Stream): boolean => /^[tb][tb]$/.test(video.field_order ?? '');

export function rotationOf(video: Stream): Rotation {
  const anticlockwise = video.side_data_list?.find((data) => data.rotation !== undefined)?.rotation ?? 0;
  return ((((Math.round(-anticlockwise / 90) % 4) + 4) % 4) * 90) as Rotation;
}

export function displaySizeOf(video: Stream): Size {
  const { width = 1, height = 1 } = video;
  return turned({ width: width * (ratioOf(video.sample_aspect_ratio) ?? 1), height }, rotationOf(video));
}

/** Whether the stage, which decodes `codecs`, can take the picture as it is. */
export function canCopy({ input, video, startsCleanly }: Probe, codecs: readonly string[]): boolean {
  if (!video || !codecs.includes(video.codec_name ?? '')) return false;
  const depths = video.codec_name === 'h264' ? /^yuvj?420p$/ : /^yuvj?420p(10le)?$/;
  return (
    startsCleanly &&
    ['mov', 'matroska', 'mpegts'].includes(input.container ?? '') &&
    depths.test(video.pix_fmt ?? '') &&
    !isInterlaced(video) &&
    !isHdr(video) &&
    frameRateOf(video) >= SLOWEST_RATE
  );
}

function soundArguments(probe: Probe): string[] {
  const { video, audio, speakers } = probe;
  if (!audio) return [];
  // Gaps are filled and a late start is padded, so that the sound is unbroken.
  const filters = ['aresample=48000:async=1:first_pts=0'];
  const limit = video && secondsOf(video) ? secondsOf(video) + LONGEST_SOUND_OVERRUN_SECONDS : Infinity;
  if (secondsOf(audio) > limit) filters.push(`atrim=end=${limit}`);
  if (speakers.length) {
    const inputs = speakers.map(({ index }) => `[0:${index}]`).join('');
    const graph = `${inputs}amerge=inputs=${speakers.length},${filters.join()}[sound]`;
    return ['-filter_complex', graph, ...soundTracks('[sound]', false), ...FLAC];
  }
  if (!hasLayout(audio)) filters.unshift(`pan=stereo|c0=c0|c1=c${Math.min(2, audio.channels ?? 1) - 1}`);
  return [...soundTracks(`0:${audio.index}`, hasSurround(probe)), '-af', filters.join(), ...FLAC];
}

function clipRecipe(probe: Probe, picture: string[], pictureBytes: number): Recipe {
  return {
    mime: 'video/mp4',
    output: [...picture, ...soundArguments(probe), ...FRAGMENTED_MP4],
    estimatedBytes: pictureBytes + probe.seconds * BYTES_A_CHANNEL_SECOND * (hasSurround(probe) ? 8 : 2),
  };
}

export function copyRecipe(probe: Probe, video: Stream, { sourceBytes }: RecipeOptions): Recipe {
  const tag =
    video.codec_name === 'hevc' ? ['-tag:v', 'hvc1'] : video.codec_name === 'h264' ? ['-tag:v', 'avc1'] : [];
  return clipRecipe(
    probe,
    ['-map', `0:${video.index}`, '-c:v', 'copy', ...tag, ...tagsForCopying(video)],
    sourceBytes,
  );
}

/** About what one core can convert and play. */
const PIXELS_A_CORE_SECOND = 32_000_000;

function showsEachField(video: Stream, { deinterlace }: RecipeOptions): boolean {
  const pixelRate = (video.width ?? 0) * (video.height ?? 0) * 2 * frameRateOf(video);
  const keepsUp = pixelRate <= PIXELS_A_CORE_SECOND * availableParallelism();
  return isInterlaced(video) && (deinterlace === 'auto' ? keepsUp : deinterlace === 'fields');
}

function encodeRecipe(probe: Probe, source: Stream, options: RecipeOptions): Recipe {
  const { ffmpeg, longestSide } = options;
  const video = isHdr(source) ? asToneMapped(source) : source;
  const { width = 2, height = 2 } = video;
  const shrink = Math.min(1, longestSide / Math.max(width, height));
  const even = (side: number): number => Math.max(2, Math.round((side * shrink) / 2) * 2);
  const size = `${even(width)}:${even(height)}`;
  const byField = showsEachField(video, options);
  const rate = Math.min(120, Math.max(SLOWEST_RATE, frameRateOf(video) * (byField ? 2 : 1)));
  const matrix = matrixOf(video);
  const isRgb = /rgb|bgr|gbr|pal/.test(video.pix_fmt ?? '');
  const fromRgb = isRgb && matrix === 'bt709' ? ':out_color_matrix=bt709' : '';
  // MPEG-2 may change between film and interlaced video at any frame, whatever its first one is.
  const mayBeInterlaced = isInterlaced(video) || video.codec_name === 'mpeg2video';
  const filters = [
    ...(mayBeInterlaced ? [`bwdif=mode=send_${byField ? 'field' : 'frame'}:deint=interlaced`] : []),
    ...(isHdr(source) ? toneMapping(source, size) : []),
    ...(ffmpeg.convertsToTags ? [tagsForFrames(video, isRgb)] : []),
    `scale=${size}:out_range=tv${fromRgb}`,
    'format=yuv420p',
    ...(frameRateOf(video) < SLOWEST_RATE ? [`fps=${SLOWEST_RATE}`] : []),
  ];
  const picture = [
    ...['-map', `0:${video.index}`, '-vf', filters.join(), ffmpeg.frameRateOption, 'vfr'],
    ...words('-enc_time_base:v 1:90000 -c:v libx264 -preset ultrafast -crf 20'),
    ...['-g', String(Math.round(rate * 2)), '-x264opts', `fps=${Math.round(rate)}:sync-lookahead=0`],
    ...[...tagsOf(video), '-color_range', 'tv'],
  ];
  return clipRecipe(probe, picture, even(width) * even(height) * rate * probe.seconds * BYTES_A_PIXEL);
}

/** The recipe that works for any file that ffmpeg can decode. */
export function convertRecipe(probe: Probe, options: RecipeOptions): Recipe {
  return probe.video ? encodeRecipe(probe, probe.video, options) : clipRecipe(probe, [], 0);
}
