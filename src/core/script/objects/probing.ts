import type { Media } from '../../media';
import { hasMovingPicture, isClip } from '../../media-kinds';
import { keysOf } from '../machine/containers';
import { native, type Native } from '../machine/native';
import type { ScriptRuntime } from '../runtime/runtime';
import type { Value } from '../values/values';
import { mediaPath } from './media-player';

async function inspect(runtime: ScriptRuntime, file: string): Promise<Media | string> {
  await runtime.card.flush();
  return runtime.stage.inspect(file);
}

function playabilityOf({ encoding }: ScriptRuntime, media: Media | string): Value {
  const said = (isThere: boolean): string => (isThere ? 'playable' : 'no media');
  if (typeof media === 'string')
    return keysOf({ video: 'no media', audio: 'no media', file: encoding.stringOf(media) });
  const isSilent = !isClip(media) || (hasMovingPicture(media) && media.isSilent === true);
  return keysOf({ video: said(hasMovingPicture(media)), audio: said(!isSilent), file: said(isClip(media)) });
}

function factsOf(media: Media | string): Value {
  if (typeof media === 'string' || !isClip(media)) return keysOf({});
  const { width = 0, height = 0 } = hasMovingPicture(media) ? media.size : {};
  const ms = Number.isFinite(media.durationMs) ? Math.round(media.durationMs) : 0;
  return keysOf({
    VideoWidth: Math.round(width),
    VideoHeight: Math.round(height),
    VideoDuration: width && ms,
    Duration: ms,
  });
}

export const PROBE_METHODS: Native<{ runtime: ScriptRuntime; loaded: string | undefined }>[] = [
  native(
    'GetFilePlayability(path)',
    [mediaPath],
    'An associative array of `video`, `audio` and `file`. Each is "playable", "no media" or a reason.',
    async ({ runtime }, file) => playabilityOf(runtime, await inspect(runtime, file)),
  ),
  native(
    'ProbeFile(path)',
    [mediaPath],
    'An associative array of `VideoWidth`, `VideoHeight`, `VideoDuration` and `Duration`. It is empty for what will not play.',
    async ({ runtime }, file) => factsOf(await inspect(runtime, file)),
  ),
  native(
    'GetStreamInfo()',
    [],
    'The same for the last file that it was given.',
    async ({ runtime, loaded }) => factsOf(loaded === undefined ? '' : await inspect(runtime, loaded)),
  ),
];
