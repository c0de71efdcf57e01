/** The coordinate space that media is fitted into. `aspect` is its shape on the wall. */
export type Canvas = 'screen' | { width: number; height: number; aspect: number };

const NTSC = { width: 720, height: 480, aspect: 4 / 3 };
const PAL = { width: 720, height: 576, aspect: 4 / 3 };

const NAMED_MODES = new Map<string, Canvas>([
  ['auto', 'screen'],
  ...['ntsc-component', 'ntsc-m', 'ntsc-m-jpn', 'pal-m'].map((name) => [name, NTSC] as const),
  ...['pal-component', 'pal-i', 'pal-bg', 'pal-n', 'pal-nc'].map((name) => [name, PAL] as const),
]);

export const VIDEO_MODE_HELP = 'a mode such as 1920x1080x60p, pal-i or auto';

export function parseVideoMode(text: string): Canvas | undefined {
  const mode = text.toLowerCase();
  const match = /^([1-9]\d{0,4})x([1-9]\d{0,4})(x\d+([.,]\d+)?[pi]?)?$/.exec(mode);
  if (!match) return NAMED_MODES.get(mode);
  const [width, height] = [Number(match[1]), Number(match[2])];
  const television = [NTSC, PAL].find((canvas) => canvas.width === width && canvas.height === height);
  return television ?? { width, height, aspect: width / height };
}
