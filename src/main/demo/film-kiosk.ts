import { drawing, film, MP4, type Maker } from './makers';
import { HEIGHT, landscape, svg, WIDTH, type Scene } from './scenery';
import { DAWN, DUNES, HILLS, NIGHT, SEA, WAVE_PERIODS } from './scenes';

const LANGUAGES = { en: 'English', de: 'Deutsch' };
type Language = keyof typeof LANGUAGES;

const HEADINGS = { en: 'Choose a film', de: 'Wählen Sie einen Film' };
const CAPTIONS = {
  en: ['This film is on the card once.', 'Change the language, and it plays on.'],
  de: ['Dieser Film liegt nur einmal auf der Karte.', 'Wechseln Sie die Sprache: Er läuft weiter.'],
};
/** Each language has a tune of its own, in place of a voice. */
const TUNES = { en: [0, 7, 12, 16, 14, 7, 9, 12, 19, 16], de: [-5, 2, 7, 11, 9, 2, 4, 7, 14, 11] };

/** The scene with another sky and other ridges, which slide as a film's do. */
function recoloured(scene: Scene, sunX: number, colours?: string): Scene {
  const [top, middle, horizon, ...ridges] = colours?.split(' ').map((colour) => `#${colour}`) ?? [];
  return {
    ...scene,
    sky: top && middle && horizon ? [top, middle, horizon] : scene.sky,
    sun: { ...scene.sun, x: sunX },
    ridges: scene.ridges
      .slice(-WAVE_PERIODS.length)
      .map((ridge, at) => ({ ...ridge, colour: ridges[at] ?? ridge.colour, period: WAVE_PERIODS[at] ?? 0 })),
  };
}

const FILMS: [en: string, de: string, scene: Scene][] = [
  ['Dawn', 'Morgenrot', recoloured(DAWN, 400)],
  ['Sea', 'Meer', SEA],
  ['Hills', 'Hügel', recoloured(HILLS, 300)],
  ['Dunes', 'Dünen', recoloured(DUNES, 900)],
  ['Glacier', 'Gletscher', recoloured(HILLS, 800, '2c5d8f 8fbfdc f2fbff d5ebf5 9cc7de 5c93b8')],
  ['Heath', 'Heide', recoloured(DAWN, 700, '4b6cb7 b3a4d6 ffe3ec a56fb0 77488c 452a5c')],
  ['Lagoon', 'Lagune', recoloured(SEA, 350, '0b7285 4fc3c9 f3ffe3 3fd0c0 14a3a0 0a6b73')],
  ['Harvest', 'Ernte', recoloured(DUNES, 500, '2f6fb0 9ccbe3 fff6d6 edc65a c99a2e 7f5f1b')],
  ['Mist', 'Nebel', recoloured(HILLS, 640, '55626f 9aa7b0 e6ebe8 93a5a1 667d7a 3a4f4e')],
  ['Volcano', 'Vulkan', recoloured(DAWN, 980, '1c0f1a 7a1f26 ff8a3d 5c2424 38171c 190c10')],
  ['Aurora', 'Polarlicht', recoloured(NIGHT, 260, '06122b 0f5a5a 5fd9a0 14444f 0c2c3c 061726')],
  ['Night', 'Nacht', NIGHT],
];

/** On the table's usual touch grid, which is stretched over the picture. */
const ACROSS = WIDTH / 1024;
const DOWN = HEIGHT / 768;
const TILE = { x: 48, y: 150, width: 220, height: 184, stepX: 236, stepY: 200 };
const SWITCH = { x: 672, y: 44, width: 144, height: 72, stepX: 160 };

function tile([en, de, scene]: (typeof FILMS)[number], index: number, language: Language): string {
  const [x, y] = [
    (TILE.x + (index % 4) * TILE.stepX) * ACROSS,
    (TILE.y + Math.floor(index / 4) * TILE.stepY) * DOWN,
  ];
  const [width, height] = [TILE.width * ACROSS, TILE.height * DOWN];
  const own = landscape(scene).replace(/(id="|url\(#)/g, `$1tile${index}`);
  return `<g transform="translate(${x} ${y})"><clipPath id="edge${index}"><rect width="${width}" height="${height}" rx="14"/></clipPath>
    <g clip-path="url(#edge${index})"><g transform="translate(0 -16) scale(${width / WIDTH})">${own}</g>
    <rect y="${height - 46}" width="${width}" height="46" fill="#2a3140"/></g>
    <text x="16" y="${height - 15}" font-size="23" font-weight="600" fill="#fff">${language === 'en' ? en : de}</text></g>`;
}

function menu(language: Language): string {
  const switches = Object.entries(LANGUAGES).map(([code, name], at) => {
    const [x, y] = [(SWITCH.x + at * SWITCH.stepX) * ACROSS, SWITCH.y * DOWN];
    const [width, height] = [SWITCH.width * ACROSS, SWITCH.height * DOWN];
    const [fill, ink] = code === language ? ['#fff', '#14181f'] : ['#323a47', '#fff'];
    return `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="14" fill="${fill}"/>
      <text x="${x + width / 2}" y="${y + 43}" text-anchor="middle" font-size="26" font-weight="600" fill="${ink}">${name}</text>`;
  });
  return svg(
    WIDTH,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#14181f"/>
    <text x="58" y="94" font-size="52" font-weight="600" letter-spacing="-1" fill="#fff">${HEADINGS[language]}</text>
    ${switches.join('')}${FILMS.map((one, index) => tile(one, index, language)).join('')}`,
  );
}

const TWO_TRACKS = `${MP4} -metadata:s:a:0 language=eng -metadata:s:a:1 language=ger`;

export const FILM_KIOSK_MEDIA: Record<string, Maker> = {
  'menu.png': drawing(menu('en'), '-pix_fmt rgb24'),
  'menu.de.png': drawing(menu('de'), '-pix_fmt rgb24'),
  ...Object.fromEntries(
    FILMS.map(([name, , scene]) => [
      `${name.toLowerCase()}.mp4`,
      film(scene, '', TUNES.en, TWO_TRACKS, TUNES.de),
    ]),
  ),
};

export const FILM_KIOSK_SUBTITLES: Record<string, string> = Object.fromEntries(
  FILMS.flatMap(([en, de]) =>
    (['en', 'de'] as const).map((language) => {
      const [first = '', second = ''] = CAPTIONS[language];
      const text = `1\n00:00:00,000 --> 00:00:03,000\n${{ en, de }[language]}. ${first}\n\n2\n00:00:03,000 --> 00:00:06,000\n${second}\n`;
      return [`${en.toLowerCase()}.${language}.srt`, text];
    }),
  ),
);
