const SPEAKER = 'M3 9.5v5h3.5L11 18.5v-13L6.5 9.5z';

/** Outlines in a box 24 wide and high. */
const PATHS = {
  back: 'M20 12H4m7-7l-7 7 7 7',
  pause: 'M8 5v14M16 5v14',
  play: 'M7 4.5v15L19.5 12z',
  subtitles:
    'M4 5h16a1.5 1.5 0 011.5 1.5v11A1.5 1.5 0 0120 19H4a1.5 1.5 0 01-1.5-1.5v-11A1.5 1.5 0 014 5zM6.5 11.5h3m3.5 0h4.5M6.5 15h7m3 0h1',
  size: 'M2 19l3.5-9L9 19m-5.8-2.5h4.6M11 19l5.5-14L22 19m-9.2-4h7.4',
  quieter: `${SPEAKER}M15.5 12h6`,
  louder: `${SPEAKER}M15.5 12h6m-3-3v6`,
};

export type IconName = keyof typeof PATHS;

const SVG = 'http://www.w3.org/2000/svg';

export function icon(name: IconName): SVGElement {
  const [drawing, path] = [document.createElementNS(SVG, 'svg'), document.createElementNS(SVG, 'path')];
  drawing.setAttribute('viewBox', '0 0 24 24');
  path.setAttribute('d', PATHS[name]);
  drawing.append(path);
  return drawing;
}
