import { createInterface } from 'node:readline';
import * as z from 'zod/mini';
import { isSameLanguage, languageOfCode } from '../../core/card/languages';
import { runChild, startChild } from '../system/child-process';
import type { ContainerFormat } from './sniff';

export interface FfmpegInput {
  path: string;
  container: ContainerFormat | undefined;
}

/** No playlist, concat or image-sequence format is among these: a file can make ffmpeg read no other. */
const ALLOWED_FORMATS =
  'mov,mpeg,mpegts,mpegvideo,matroska,avi,asf,flv,dv,h264,hevc,m4v,wav,aiff,mp3,ogg,flac,aac,ac3,eac3,mxf';

export function inputArguments({ path, container }: FfmpegInput): string[] {
  const limits = ['-protocol_whitelist', 'file', '-format_whitelist', ALLOWED_FORMATS];
  return [...limits, ...(container ? ['-f', container] : []), '-i', `file:${path}`];
}

const text = z.optional(z.string());
const number = z.optional(z.number());

const streamSchema = z.object({
  index: z.number(),
  codec_type: text,
  codec_name: text,
  width: number,
  height: number,
  channels: number,
  channel_layout: text,
  sample_rate: text,
  pix_fmt: text,
  field_order: text,
  sample_aspect_ratio: text,
  avg_frame_rate: text,
  start_time: text,
  duration: text,
  color_space: text,
  color_transfer: text,
  color_primaries: text,
  disposition: z.optional(z.object({ attached_pic: number, default: number, forced: number })),
  tags: z.optional(z.object({ DURATION: text, language: text })),
  side_data_list: z.optional(z.array(z.object({ rotation: number }))),
});

const reportSchema = z.object({
  streams: z.optional(z.array(streamSchema)),
  packets: z.optional(z.array(z.object({ stream_index: z.number(), flags: text }))),
  format: z.object({ format_name: z.string(), start_time: text, duration: text }),
});

export type Stream = z.infer<typeof streamSchema>;

export interface Probe {
  input: FfmpegInput;
  video: Stream | undefined;
  audio: Stream | undefined;
  /** Mono tracks that are marked for a speaker each, as editors write them. With these, `audio` is only one of them. */
  speakers: Stream[];
  cover: Stream | undefined;
  /** A text track that is meant to be shown. */
  subtitles: Stream | undefined;
  /** The sound and text tracks that name their language. */
  tagged?: Stream[];
  /** Whether the picture begins on a keyframe that is meant to be seen. A phone's trimmed clip does not. */
  startsCleanly: boolean;
  /** As the file's headers have it; 0 if they do not say. */
  seconds: number;
  /** The time at which its earliest stream begins. */
  startSeconds: number;
}

const TIMEOUT_MS = 30_000;
const FIRST_PACKETS = 60;
/** The bundled ffprobe is static, and crashes if a transport stream makes it load the system's iconv modules. */
const PROBE_ENV = { GCONV_PATH: '' };

export function secondsOf({ duration, tags }: Stream): number {
  const tagged = tags?.DURATION?.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  return Number(duration ?? tagged) || 0;
}

export function ratioOf(ratio = ''): number | undefined {
  const [over, under] = ratio.split(/[:/]/).map(Number);
  return over && under ? over / under : undefined;
}

const TEXT_CODECS = ['subrip', 'mov_text', 'ass', 'ssa', 'webvtt', 'text'];

function speakersAmong(streams: Stream[], chosen: Stream | undefined): Stream[] {
  const speakerOf = ({ channel_layout: layout = '' }: Stream): string | undefined =>
    layout === 'mono' ? 'FC' : /^1 channels \((FL|FR|FC|LFE|BL|BR|SL|SR)\)$/.exec(layout)?.[1];
  const bySpeaker = new Map([...streams].reverse().map((stream) => [speakerOf(stream), stream]));
  bySpeaker.delete(undefined);
  const tracks = [...bySpeaker.values()].reverse();
  return chosen && tracks.includes(chosen) && bySpeaker.has('FL') && bySpeaker.has('FR') ? tracks : [];
}

export async function probe(ffprobe: string, input: FfmpegInput): Promise<Probe> {
  const show = ['-show_streams', '-show_format', '-show_entries', 'packet=stream_index,flags'];
  const args = ['-v', 'error', '-of', 'json', ...show, '-read_intervals', `%+#${FIRST_PACKETS}`];
  const output = await runChild(ffprobe, [...args, ...inputArguments(input)], {
    env: PROBE_ENV,
    timeoutMs: TIMEOUT_MS,
  });
  const { streams = [], packets = [], format } = reportSchema.parse(JSON.parse(output));

  const pick = (usable: Stream[]): Stream | undefined =>
    usable.find((s) => s.disposition?.default) ?? usable[0];
  const video = pick(
    streams.filter((s) => s.codec_type === 'video' && s.width && !s.disposition?.attached_pic),
  );
  const sounds = streams.filter((s) => s.codec_type === 'audio' && s.codec_name && s.channels);
  const audio = pick(sounds);
  const texts = streams.filter((s) => TEXT_CODECS.includes(s.codec_name ?? ''));
  const leading = video ?? audio;
  const firstFrame = packets.find((packet) => packet.stream_index === video?.index);
  return {
    input,
    video,
    audio,
    speakers: speakersAmong(streams, audio),
    cover: streams.find((s) => s.disposition?.attached_pic && /^(mjpeg|png)$/.test(s.codec_name ?? '')),
    subtitles: texts.find((s) => s.disposition?.default) ?? texts.find((s) => s.disposition?.forced),
    tagged: [...sounds, ...texts].filter((s) => languageOfCode(s.tags?.language ?? '')),
    startsCleanly: /^K[^D]*$/.test(firstFrame?.flags ?? ''),
    seconds: (leading && secondsOf(leading)) || Number(format.duration) || 0,
    startSeconds: Number(format.start_time) || 0,
  };
}

/** With the tracks of that language in place of its usual ones. It is the same probe if that changes nothing. */
export function inLanguage(probe: Probe, code: string): Probe {
  const { tagged = [] } = probe;
  const choose = (type: string, usual: Stream | undefined): Stream | undefined => {
    const own = tagged.filter((s) => s.codec_type === type && isSameLanguage(code, s.tags?.language));
    return own.some(({ index }) => index === usual?.index) ? usual : own[0];
  };
  const audio = choose('audio', probe.audio) ?? probe.audio;
  const isForAll = !tagged.some(({ index }) => index === probe.subtitles?.index);
  const subtitles = choose('subtitle', probe.subtitles) ?? (isForAll ? probe.subtitles : undefined);
  if (audio === probe.audio && subtitles === probe.subtitles) return probe;
  return { ...probe, audio, subtitles, speakers: audio === probe.audio ? probe.speakers : [] };
}

/** How long the clip really plays. Most headers only estimate that, so this reads through the file. */
export async function measureSeconds(
  ffprobe: string,
  { input, video, audio, seconds }: Probe,
  signal?: AbortSignal,
): Promise<number> {
  const stream = video ?? audio;
  if (!stream || (video && input.container === 'mov')) return seconds;
  // Sound is decoded, so that an encoder's padding is left out as it is in play.
  const entries = video ? 'packet=pts_time,duration_time' : 'frame=nb_samples:stream=sample_rate';
  const args = ['-v', 'error', '-of', 'default=nw=1', '-select_streams', String(stream.index)];
  const child = startChild(ffprobe, [...args, '-show_entries', entries, ...inputArguments(input)], {
    env: PROBE_ENV,
    signal,
  });
  const sum = { duration_time: 0, nb_samples: 0, sample_rate: 0 };
  let [first, last, packets] = [Infinity, -Infinity, 0];
  for await (const line of createInterface(child.output)) {
    const [name = '', value] = line.split('=');
    if (name === 'pts_time') packets++;
    if (Number.isNaN(Number(value))) continue;
    if (name === 'pts_time') [first, last] = [Math.min(first, Number(value)), Math.max(last, Number(value))];
    else if (name === 'sample_rate') sum.sample_rate = Number(value);
    else if (name === 'duration_time' || name === 'nb_samples') sum[name] += Number(value);
  }
  if (!video) return sum.nb_samples / sum.sample_rate || seconds;
  // MPEG's timestamps may be absent or may jump; elsewhere it is the frame lengths that are not to be trusted.
  const byTimestamps = last >= first && !input.container?.startsWith('mpeg');
  return (byTimestamps ? last - first + sum.duration_time / packets : sum.duration_time) || seconds;
}
