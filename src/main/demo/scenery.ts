export const WIDTH = 1280;
export const HEIGHT = 720;

/** A row of hills or waves. It repeats every `period` pixels, so sliding it by that much loops. */
export interface Ridge {
  colour: string;
  top: number;
  swing: number;
  period: number;
}

export interface Scene {
  sky: [top: string, middle: string, horizon: string];
  sun: { x: number; y: number; radius: number; colour: string };
  stars: number;
  ridges: Ridge[];
}

export const svg = (width: number, body: string): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${HEIGHT}" font-family="Inter">${body}</svg>`;

/** Scatters evenly, and the same on every run. */
const scatter = (index: number, step: number): number => (Math.sin(index * step) * 10_000 + 10_000) % 1;

function sky({ sky: colours, sun, stars }: Scene): string {
  const stops = colours.map((colour, index) => `<stop offset="${index * 0.36}" stop-color="${colour}"/>`);
  const dots = Array.from({ length: stars }, (_, index) => {
    const [x, y, size] = [
      scatter(index, 12.9) * WIDTH,
      scatter(index, 78.2) * HEIGHT * 0.62,
      scatter(index, 37.7),
    ];
    return `<circle cx="${x}" cy="${y}" r="${0.6 + size * 1.2}" fill="#fff" opacity="${0.25 + size * 0.6}"/>`;
  });
  return `<linearGradient id="sky" x2="0" y2="1">${stops.join('')}</linearGradient>
    <radialGradient id="glow">
      <stop offset="0" stop-color="${sun.colour}" stop-opacity="0.55"/>
      <stop offset="1" stop-color="${sun.colour}" stop-opacity="0"/>
    </radialGradient>
    <rect width="${WIDTH}" height="${HEIGHT}" fill="url(#sky)"/>${dots.join('')}
    <circle cx="${sun.x}" cy="${sun.y}" r="${sun.radius * 3.6}" fill="url(#glow)"/>
    <circle cx="${sun.x}" cy="${sun.y}" r="${sun.radius}" fill="${sun.colour}"/>`;
}

function ridge({ colour, top, swing, period }: Ridge): string {
  const points: string[] = [];
  for (let x = 0; x <= WIDTH + period; x += 4) {
    const angle = (2 * Math.PI * x) / period;
    const height =
      Math.sin(angle + top) + 0.4 * Math.sin(2 * angle + swing) + 0.16 * Math.sin(5 * angle + period);
    points.push(`${x},${(top - swing * height).toFixed(1)}`);
  }
  return `<polygon fill="${colour}" points="0,${HEIGHT} ${points.join(' ')} ${WIDTH + period},${HEIGHT}"/>`;
}

export function words(title: string, lines: string[]): string {
  const below = lines.map(
    (line, index) => `<text x="98" y="${238 + index * 46}" font-size="30">${line}</text>`,
  );
  return `<g fill="#fff"><text x="94" y="172" font-size="76" font-weight="600" letter-spacing="-2">${title}</text>
    <g opacity="0.9">${below.join('')}</g></g>`;
}

export const landscape = (scene: Scene): string => sky(scene) + scene.ridges.map(ridge).join('');

export const stillPicture = (scene: Scene, caption: string): string => svg(WIDTH, landscape(scene) + caption);

/** The right half of a scene, upright, with words at its top. */
export const poster = (scene: Scene, title: string, lines: string[]): string => {
  const below = lines.map((line, at) => `<text x="40" y="${232 + 40 * at}" font-size="27">${line}</text>`);
  return svg(
    420,
    `<g transform="translate(-780 0)">${landscape({ ...scene, sun: { ...scene.sun, x: 1040, y: 440 } })}</g><rect width="420" height="${HEIGHT}" fill="#10141c" opacity="0.3"/>
    <g fill="#fff"><text x="38" y="180" font-size="50" font-weight="600" letter-spacing="-1">${title}</text>${below.join('')}</g>`,
  );
};

/** The backdrop, then each ridge on a sheet of its own, wide enough to slide. */
export const filmSheets = (scene: Scene, caption: string): string[] => [
  svg(WIDTH, sky(scene) + caption),
  ...scene.ridges.map((each) => svg(WIDTH + each.period, ridge(each))),
];
