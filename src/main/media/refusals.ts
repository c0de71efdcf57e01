import { LIMITS } from '../../core/limits';
import type { Size } from '../../core/media';
import { error, type Finding } from '../../core/problem';

export interface Refusal {
  source: null;
  findings: Finding[];
}

export const COPY_AGAIN = 'Copy it onto the card again, and eject the card before you pull it out.';

export const refuse = (code: string, message: string): Refusal => ({
  source: null,
  findings: [error(code, message)],
});

export const refuseCutOff = (name: string): Refusal =>
  refuse('cut-off', `${name} is cut off before its end. ${COPY_AGAIN}`);

export const refuseUnknown = (name: string, cause: string): Refusal =>
  refuse(
    'bad-media',
    `${name} is damaged, or is not a video, picture or sound (${cause}). Check that it opens on a computer, and export it again.`,
  );

export function refuseOversized(
  name: string,
  { width, height }: Size,
  mostPixels: number = LIMITS.stillPixels,
): Refusal | undefined {
  if (width * height <= mostPixels && Math.max(width, height) <= LIMITS.stillSide) return undefined;
  const limit = `${mostPixels / 1e6} megapixels, and ${LIMITS.stillSide} pixels a side`;
  return refuse(
    'too-large',
    `${name} is ${width} by ${height} pixels. The limit is ${limit}. Save it smaller.`,
  );
}
