import { withoutExtension } from '../card/names';
import type { Size } from '../media';

// A labelled button is a region's rollover picture: a small SVG that any drawing program can restyle.

const FOLDER = 'buttons';
const MARK = 'class="vitrine-button"';
/** Of a bold letter, for its height. It is generous, as the player's font is not known. */
const LETTER_WIDTH = 0.7;

export const isButtonName = (file: string): boolean =>
  file.toLowerCase().startsWith(`${FOLDER}/`) && file.endsWith('.svg');

/** A name that the card does not have yet, with nothing in it that a heading or a stick would refuse. */
export function newButtonName(label: string, isTaken: (file: string) => boolean): string {
  const stem =
    label
      .normalize('NFKD')
      .toLowerCase()
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/g)
      ?.join('-')
      .slice(0, 30) ?? '';
  for (let number = 1; ; number++) {
    const file = `${FOLDER}/${[stem, number].filter(Boolean).join('-')}.svg`;
    if (!isTaken(file)) return file;
  }
}

export const inLanguage = (file: string, code: string): string => `${withoutExtension(file)}.${code}.svg`;

/** `size` is in pixels of the canvas. */
export function buttonPicture(label: string, size: Size, isRound: boolean): string {
  const [width, height] = [Math.max(8, Math.round(size.width)), Math.max(8, Math.round(size.height))];
  // Letters of East Asia are square.
  const letters = Array.from(label).reduce((sum, letter) => sum + (letter > '\u2e80' ? 1 : LETTER_WIDTH), 0);
  const font = Math.round(Math.min(0.42 * height, (0.86 * width) / letters));
  const edge = Math.ceil(Math.min(width, height) / 50);
  const corner = Math.round(Math.min(width, height) * 0.16);
  const text = label.replace(/\p{Cc}/gu, ' ').replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${MARK} width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `  <rect x="${edge / 2}" y="${edge / 2}" width="${width - edge}" height="${height - edge}" ${isRound ? 'rx="50%" ry="50%"' : `rx="${corner}"`} fill="#18283c" stroke="#fff" stroke-width="${edge}"/>`,
    `  <text x="50%" y="50%" dy="0.35em" text-anchor="middle" font-family="Inter, 'Segoe UI', sans-serif" font-weight="600" font-size="${font}" fill="#fff">${text}</text>`,
    '</svg>\n',
  ].join('\n');
}

/** Undefined unless it is just as the studio drew it, so that one which was restyled is never drawn over. */
export function labelIn(bytes: Uint8Array): string | undefined {
  const svg = new TextDecoder().decode(bytes);
  const [, width, height, text = ''] = /width="(\d+)" height="(\d+)"[^]*>([^<]*)<\/text>/.exec(svg) ?? [];
  const label = text.replace(/&#(\d\d);/g, (_, code: string) => String.fromCharCode(Number(code)));
  const size = { width: Number(width), height: Number(height) };
  return [true, false].some((isRound) => buttonPicture(label, size, isRound) === svg) ? label : undefined;
}
