import type { Stream } from './probe';

// Chromium shows wrong colours for video that states its matrix but not its primaries and transfer,
// and takes video that states nothing for HD. So whatever is missing is filled in.

/** The numbers that H.264 and HEVC give these matrices. */
const MATRIX_CODES = new Map(
  Object.entries({ bt709: 1, bt470bg: 5, smpte170m: 6, smpte240m: 7, bt2020nc: 9 }),
);
const BT709_CODE = 1;

/** By custom, untagged video of TV size has the older matrix. */
export function matrixOf({ color_space: matrix = '', height = 0, width = 0 }: Stream): string {
  if (MATRIX_CODES.has(matrix)) return matrix;
  return height > 576 || width >= 1280 ? 'bt709' : 'smpte170m';
}

function coloursOf(video: Stream): { matrix: string; primaries: string; transfer: string } {
  const { color_primaries: primaries = '', color_transfer: transfer = '' } = video;
  return {
    matrix: matrixOf(video),
    primaries: /^(bt2020|smpte432|smpte170m|bt470bg)$/.test(primaries) ? primaries : 'bt709',
    transfer: /^(smpte2084|arib-std-b67|iec61966-2-1)$/.test(transfer) ? transfer : 'bt709',
  };
}

export function tagsOf(video: Stream): string[] {
  const { matrix, primaries, transfer } = coloursOf(video);
  return ['-colorspace', matrix, '-color_primaries', primaries, '-color_trc', transfer];
}

/** A filter that gives the frames those tags, so that ffmpeg finds nothing to convert. RGB has no matrix yet. */
export function tagsForFrames(video: Stream, isRgb: boolean): string {
  const { matrix, primaries, transfer } = coloursOf(video);
  return `setparams=${isRgb ? '' : `colorspace=${matrix}:`}color_primaries=${primaries}:color_trc=${transfer}`;
}

/** Rewrites the stream's header only; the picture is untouched. */
export function tagsForCopying(video: Stream): string[] {
  const {
    codec_name: codec = '',
    color_space: matrix,
    color_primaries: primaries,
    color_transfer: transfer,
  } = video;
  const missing = [
    ...(matrix ? [] : [`matrix_coefficients=${MATRIX_CODES.get(matrixOf(video)) ?? BT709_CODE}`]),
    ...(primaries ? [] : [`colour_primaries=${BT709_CODE}`]),
    ...(transfer ? [] : [`transfer_characteristics=${BT709_CODE}`]),
  ];
  const isPlainHd = missing.length === 3 && matrixOf(video) === 'bt709';
  if (!missing.length || isPlainHd) return [];
  // For VP9 and AV1 it is the container's tags that count.
  if (codec !== 'h264' && codec !== 'hevc') return tagsOf(video);
  return ['-bsf:v', `${codec}_metadata=${missing.join(':')}`];
}
