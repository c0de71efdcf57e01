import { canvasOf, SILENT_AUDIO_MODE } from '../../card/look';
import { extensionOf, splitPart } from '../../card/names';
import type { Canvas } from '../../card/video-mode';
import type { CheckedFile } from '../../check/check-card';
import type { Cue } from '../../show/program';
import { canvasIn } from '../../stage/geometry';
import type { Item, TextItem } from '../../stage/messages';
import { soundWishOf } from '../../stage/sound';

/** The original stretched all video. Only its two kinds of file still are, unless the card says. */
const STRETCHED_BY_DEFAULT = ['mpg', 'vob'];

/** What the stage needs in order to play a cue, given what its content turned out to be. */
export function itemFor(
  id: number,
  cue: Pick<Cue, 'content' | 'look' | 'follows' | 'fromMs'>,
  found: CheckedFile | Pick<TextItem, 'lines' | 'form'>,
  defaultCanvas: Canvas,
): Item | null {
  const { look, follows, content, fromMs } = cue;
  const { transition, transitionMs, imageMode, focus, isSeeThrough } = look;
  const canvas = canvasOf(look, defaultCanvas);
  const zone = look.area && { canvas, area: look.area, ...(look.turn && { turn: look.turn }) };
  const placed = { id, follows, ...(zone ? { zone, canvas: canvasIn(zone) } : { canvas }) };
  if ('lines' in found) return { ...placed, kind: 'text', ...found, transition };

  const { media, subtitles } = found;
  const gain = look.volume / 100;
  if (!media) return null;
  if (media.kind === 'still')
    return { ...placed, kind: 'still', media, imageMode, transition, transitionMs, focus, isSeeThrough };
  if (media.kind === 'page') return { ...placed, kind: 'page', media, transition, options: look.page };
  const sound = soundWishOf(look, media);
  if (media.kind === 'audio') return { ...placed, kind: 'audio', media, gain, sound, fromMs };
  const stretched =
    'file' in content && STRETCHED_BY_DEFAULT.includes(extensionOf(splitPart(content.file).file));
  return {
    ...placed,
    kind: 'video',
    media,
    subtitles,
    subtitleSize: look.subtitleSize,
    sound,
    fromMs,
    gain: look.audioMode === SILENT_AUDIO_MODE ? 0 : gain,
    viewMode: look.viewMode ?? (stretched ? 0 : 1),
  };
}
